import java.io.File;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;

/** Arguments: a folder, the NameNode's own and HTTP ports, and the DataNode's HTTP port. It ends with its input. */
public class Hdfs {
  public static void main(String[] args) throws Exception {
    Configuration conf = new Configuration();
    conf.set("dfs.blocksize", "1048576");
    conf.set("dfs.ls.limit", "50");
    conf.set("dfs.datanode.http.address", "127.0.0.1:" + args[3]);
    conf.set("dfs.datanode.address", "127.0.0.1:0");
    conf.set("dfs.datanode.ipc.address", "127.0.0.1:0");
    new MiniDFSCluster.Builder(conf, new File(args[0], "data"))
        .nameNodePort(Integer.parseInt(args[1]))
        .nameNodeHttpPort(Integer.parseInt(args[2]))
        .checkDataNodeAddrConfig(true)
        .build()
        .waitActive();
    System.out.println("ready");
    System.in.read();
    Runtime.getRuntime().halt(0);
  }
}
