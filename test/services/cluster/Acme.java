package com.acme;

import java.io.*;
import java.net.URI;
import java.util.*;
import org.apache.hadoop.fs.*;
import org.apache.hadoop.io.*;
import org.apache.hadoop.mapred.*;
import org.apache.hadoop.mapreduce.JobContext;
import org.apache.hadoop.mapreduce.TaskAttemptContext;

/** What a company's own jar might hold: a format for each of Hadoop's two APIs, a value class and a file system. */
public class Acme {
  public static class Reading {
    public String station;
    double degrees;

    public double getDegrees() { return degrees; }
  }

  /** Lines of the form station=degrees, keyed by position. Like Hadoop's own, it fills one object again and again. */
  public static class Readings extends FileInputFormat<LongWritable, Reading> {
    public RecordReader<LongWritable, Reading> getRecordReader(InputSplit split, JobConf job, Reporter reporter) throws IOException {
      LineRecordReader lines = new LineRecordReader(job, (FileSplit) split);
      return new RecordReader<>() {
        public boolean next(LongWritable position, Reading reading) throws IOException {
          Text line = new Text();
          if (!lines.next(position, line)) return false;
          String[] halves = line.toString().split("=");
          reading.station = halves[0];
          reading.degrees = Double.parseDouble(halves[1]);
          return true;
        }
        public LongWritable createKey() { return new LongWritable(); }
        public Reading createValue() { return new Reading(); }
        public long getPos() throws IOException { return lines.getPos(); }
        public float getProgress() { return 0; }
        public void close() throws IOException { lines.close(); }
      };
    }
  }

  public static class Start extends org.apache.hadoop.mapreduce.InputSplit implements Writable {
    int first;

    public long getLength() { return 1; }
    public String[] getLocations() { return new String[] {"127.0.0.1"}; }
    public void write(DataOutput out) throws IOException { out.writeInt(first); }
    public void readFields(DataInput in) throws IOException { first = in.readInt(); }
  }

  /** It reads no file: three splits of `acme.count` numbers each, with their squares. */
  public static class Squares extends org.apache.hadoop.mapreduce.InputFormat<IntWritable, LongWritable> {
    public List<org.apache.hadoop.mapreduce.InputSplit> getSplits(JobContext job) {
      List<org.apache.hadoop.mapreduce.InputSplit> splits = new ArrayList<>();
      for (int i = 0; i < 3; i++) {
        Start start = new Start();
        start.first = i * job.getConfiguration().getInt("acme.count", 1);
        splits.add(start);
      }
      return splits;
    }

    public org.apache.hadoop.mapreduce.RecordReader<IntWritable, LongWritable> createRecordReader(
        org.apache.hadoop.mapreduce.InputSplit split, TaskAttemptContext task) {
      int first = ((Start) split).first, end = first + task.getConfiguration().getInt("acme.count", 1);
      IntWritable n = new IntWritable(first - 1);
      return new org.apache.hadoop.mapreduce.RecordReader<>() {
        public void initialize(org.apache.hadoop.mapreduce.InputSplit split, TaskAttemptContext task) {}
        public boolean nextKeyValue() {
          n.set(n.get() + 1);
          return n.get() < end;
        }
        public IntWritable getCurrentKey() { return n; }
        public LongWritable getCurrentValue() { return new LongWritable((long) n.get() * n.get()); }
        public float getProgress() { return 0; }
        public void close() {}
      };
    }
  }

  /** Local files, under the scheme acme. */
  public static class Files extends RawLocalFileSystem {
    public URI getUri() { return URI.create("acme:///"); }

    public FileStatus getFileStatus(Path path) throws IOException {
      FileStatus local = super.getFileStatus(path);
      return new FileStatus(local.getLen(), local.isDirectory(), 1, local.getBlockSize(), 0, local.getPath());
    }
  }
}
