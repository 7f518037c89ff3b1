package dev.mantle.postgres.embedded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who the server runs as. PostgreSQL refuses to be root, so root runs it under a command that gives it another id.
 *
 * @param prefix goes before each command
 * @param uid who must own the data, or null if that is simply the caller
 */
record ServerOsUser(List<String> prefix, @Nullable Integer uid) {
    static final ServerOsUser CALLER = new ServerOsUser(List.of(), null);

    /** In a user namespace of its own the process appears as nobody, and the files stay root's. */
    static final ServerOsUser NAMESPACE = new ServerOsUser(List.of("unshare", "-U"), 0);

    /** For containers, which mostly forbid namespaces. The one capability lets it through root's private folders. */
    static final ServerOsUser NOBODY = new ServerOsUser(
            List.of(
                    "setpriv",
                    "--reuid=65534",
                    "--regid=65534",
                    "--clear-groups",
                    "--securebits=+no_setuid_fixup",
                    "--inh-caps=-all,+dac_override",
                    "--ambient-caps=+dac_override"),
            65_534);

    static ServerOsUser choose(ServerFolder folder) throws IOException {
        if (ServerFolder.WINDOWS) {
            return CALLER;
        }
        Path probe = folder.scratchFile();
        int caller = uidOf(probe);
        Files.delete(probe);
        if (caller != 0) {
            return CALLER;
        }
        if (uidOf(folder.root()) != 0) {
            throw new IOException(
                    "it belongs to " + Files.getOwner(folder.root()).getName() + "; run Mantle as that user");
        }
        for (ServerOsUser osUser : List.of(NAMESPACE, NOBODY)) {
            if (new ServerPrograms(folder, osUser).canWriteFolder()) {
                return osUser;
            }
        }
        throw new IOException("PostgreSQL will not run as root, and neither unshare nor setpriv works here;"
                + " run Mantle as another user, or set a database URL");
    }

    /** The account that the server was started under, which alone may signal it. */
    static ServerOsUser ofRunningServer(ServerFolder folder) throws IOException {
        ServerOsUser chosen = choose(folder);
        return chosen.equals(NAMESPACE) && uidOf(folder.data()) != 0 ? NOBODY : chosen;
    }

    /** The top folder is changed last, so that an interrupted change of owner is repeated. */
    void makeOwnerOf(Path directory) throws IOException {
        if (uid != null && uidOf(directory) != uid) {
            try (Stream<Path> files = Files.walk(directory)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.setAttribute(file, "unix:uid", uid, LinkOption.NOFOLLOW_LINKS);
                }
            }
        }
    }

    private static int uidOf(Path path) throws IOException {
        return (Integer) Files.getAttribute(path, "unix:uid");
    }
}
