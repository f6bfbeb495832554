package discern.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.regex.Pattern;

/** Finds out whether a local path is on a network mount, which a cluster's machines can share. */
final class SharedMounts {
  /** The setting with which a user says that the folder is shared. */
  static final String VOUCHED = "spark.discern.sharedOut";

  private static final Pattern NETWORK_TYPE =
      Pattern.compile(
          "(fuse\\.)?(nfs.*|cifs|smb.*|lustre|gpfs|ceph.*|beegfs|glusterfs|panfs|wekafs|afs|gfs2|ocfs2|juicefs|gcsfuse)");
  private static final Pattern LASTING_VOLUME =
      Pattern.compile(
          "spark\\.kubernetes\\.driver\\.volumes\\.(persistentVolumeClaim|nfs)\\.[^.]+\\.mount\\.path");

  private SharedMounts() {}

  static boolean isShared(Path folder, Properties settings) {
    return Boolean.parseBoolean(settings.getProperty(VOUCHED))
        || settings.stringPropertyNames().stream()
            .anyMatch(
                key ->
                    LASTING_VOLUME.matcher(key).matches()
                        && !"OnDemand"
                            .equals(
                                settings.getProperty(
                                    key.replace("mount.path", "options.claimName")))
                        && folder.normalize().startsWith(settings.getProperty(key)))
        || NETWORK_TYPE.matcher(typeOf(folder)).matches();
  }

  private static String typeOf(Path folder) {
    for (Path own = folder; own != null; own = own.getParent()) {
      try {
        return Files.getFileStore(own).type();
      } catch (IOException notThereYet) {
        // The folder around it decides.
      }
    }
    return "";
  }
}
