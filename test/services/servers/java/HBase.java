import java.io.File;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hbase.HBaseConfiguration;
import org.apache.hadoop.hbase.LocalHBaseCluster;
import org.apache.hadoop.hbase.TableName;
import org.apache.hadoop.hbase.client.ColumnFamilyDescriptorBuilder;
import org.apache.hadoop.hbase.client.ConnectionFactory;
import org.apache.hadoop.hbase.client.TableDescriptorBuilder;
import org.apache.hadoop.hbase.rest.RESTServer;
import org.apache.hadoop.hbase.zookeeper.MiniZooKeeperCluster;

/** Arguments: a folder, the REST gateway's port, and ZooKeeper's. It ends with its input. */
public class HBase {
  public static void main(String[] args) throws Exception {
    Configuration conf = HBaseConfiguration.create();
    conf.set("hbase.rootdir", "file://" + args[0] + "/root");
    conf.set("hbase.tmp.dir", args[0] + "/tmp");
    conf.set("hbase.unsafe.stream.capability.enforce", "false");
    conf.set("hbase.wal.provider", "filesystem");
    conf.set("hbase.rest.port", args[1]);
    conf.set("hbase.zookeeper.property.clientPort", args[2]);
    for (String part : new String[] {"master", "regionserver", "rest"}) conf.set("hbase." + part + ".info.port", "-1");
    for (String part : new String[] {"master", "regionserver"}) conf.set("hbase." + part + ".port", "0");
    for (String key : new String[] {"zookeeper.quorum", "rest.host", "master.hostname", "unsafe.regionserver.hostname",
        "master.ipc.address", "regionserver.ipc.address"}) conf.set("hbase." + key, "127.0.0.1");

    MiniZooKeeperCluster zooKeeper = new MiniZooKeeperCluster(conf);
    zooKeeper.addClientPort(Integer.parseInt(args[2]));
    zooKeeper.startup(new File(args[0], "zookeeper"));
    LocalHBaseCluster cluster = new LocalHBaseCluster(conf, 1, 1);
    cluster.startup();

    // The gateway cannot make a table of several regions.
    ConnectionFactory.createConnection(conf).getAdmin().createTable(
        TableDescriptorBuilder.newBuilder(TableName.valueOf("regions"))
            .setColumnFamily(ColumnFamilyDescriptorBuilder.of("a"))
            .setColumnFamily(ColumnFamilyDescriptorBuilder.of("b"))
            .build(),
        new byte[][] {"row-1000".getBytes(), "row-2000".getBytes()});
    new RESTServer(conf).run();
    System.out.println("ready");
    System.in.read();
    Runtime.getRuntime().halt(0);
  }
}
