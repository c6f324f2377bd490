package dev.mortise.internal.archive;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryFlag;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.UserPrincipal;
import java.util.List;

/** Closes a folder to all but its owner where there are no POSIX permissions, as on Windows. */
public final class OwnerAcl {
  private OwnerAcl() {}

  /** Replaces the inherited entries of a new folder by one, which its files inherit in turn. */
  public static void restrict(Path folder) throws IOException {
    AclFileAttributeView view =
        Files.getFileAttributeView(folder, AclFileAttributeView.class, LinkOption.NOFOLLOW_LINKS);
    if (view == null) {
      return;
    }
    view.setAcl(
        List.of(
            AclEntry.newBuilder()
                .setType(AclEntryType.ALLOW)
                .setPrincipal(view.getOwner())
                .setPermissions(AclEntryPermission.values())
                .setFlags(AclEntryFlag.DIRECTORY_INHERIT, AclEntryFlag.FILE_INHERIT)
                .build()));
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      if (files.iterator().hasNext()) {
        throw new IOException("Someone else has written to " + folder);
      }
    }
  }

  /** Returns whether a folder belongs to a user, and lets nobody else in. */
  public static boolean admitsOnly(UserPrincipal user, Path folder) throws IOException {
    AclFileAttributeView view =
        Files.getFileAttributeView(folder, AclFileAttributeView.class, LinkOption.NOFOLLOW_LINKS);
    return view != null
        && view.getOwner().equals(user)
        && view.getAcl().stream()
            .allMatch(
                entry -> entry.type() != AclEntryType.ALLOW || entry.principal().equals(user));
  }
}
