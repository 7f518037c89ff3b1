package dev.mantle.triggers.email;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;

/** The installed Dovecot, on loopback, with a configuration and one Maildir of its own. */
final class DovecotServer implements AutoCloseable {
    private static final Path PROGRAM = Path.of("/usr/sbin/dovecot");

    final int port;
    private final Path home;
    private final Path maildir;
    private Process master;
    private int delivered;

    /** {@code settings} are added to the configuration. */
    DovecotServer(Path home, String settings) throws IOException {
        assumeTrue(
                Files.exists(Path.of("/usr/lib/dovecot/imap")) && Files.isExecutable(PROGRAM),
                "Dovecot is not installed; Debian's package is dovecot-imapd");
        String version = new String(
                new ProcessBuilder(PROGRAM.toString(), "--version")
                        .start()
                        .getInputStream()
                        .readAllBytes(),
                StandardCharsets.UTF_8);
        assumeTrue(version.startsWith("2.3."), "this test configures Dovecot 2.3, and found " + version);
        this.home = home;
        this.maildir = home.resolve("mail");
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        Files.setPosixFilePermissions(home, PosixFilePermissions.fromString("rwx--x--x"));
        for (String folder : List.of("", "new", "cur", "tmp")) {
            Files.setPosixFilePermissions(
                    Files.createDirectories(maildir.resolve(folder)), PosixFilePermissions.fromString("rwxrwxrwx"));
        }
        Files.writeString(home.resolve("dovecot.conf"), configuration() + settings);
        start();
    }

    Path deliver(String message) throws IOException {
        Path file = Files.writeString(maildir.resolve("tmp").resolve((1_700_000_000 + ++delivered) + ".test"), message);
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));
        return Files.move(file, maildir.resolve("new").resolve(file.getFileName()));
    }

    /** As after a restore from a backup of the messages alone, less the oldest. */
    void loseUidsAndTheOldestMessage() throws IOException {
        try (Stream<Path> files = Files.list(maildir);
                Stream<Path> messages = Files.list(maildir.resolve("cur"))) {
            for (Path file : files.filter(path -> path.getFileName().toString().matches("dovecot(-uidlist|.*index.*)"))
                    .toList()) {
                Files.delete(file);
            }
            Files.delete(messages.sorted().findFirst().orElseThrow());
        }
    }

    void start() throws IOException {
        master = new ProcessBuilder(
                        PROGRAM.toString(),
                        "-F",
                        "-c",
                        home.resolve("dovecot.conf").toString())
                .redirectErrorStream(true)
                .redirectOutput(home.resolve("output").toFile())
                .start();
        MailTriggers.eventually(() -> !master.isAlive() || answers());
        assertThat(master.isAlive())
                .as(Files.readString(home.resolve("output")))
                .isTrue();
    }

    @Override
    public void close() {
        List<ProcessHandle> children = master.descendants().toList();
        master.destroyForcibly().onExit().join();
        children.forEach(ProcessHandle::destroyForcibly);
        MailTriggers.eventually(() -> !answers());
    }

    private boolean answers() {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.getInputStream().read() == '*';
        } catch (IOException notYet) {
            return false;
        }
    }

    /** Dovecot runs no login or mail process as root, and only root can change to another user. */
    private String configuration() throws IOException {
        PosixFileAttributes own = Files.readAttributes(home, PosixFileAttributes.class);
        boolean root = own.owner().getName().equals("root");
        return """
                base_dir = %1$s/run
                state_dir = %1$s/state
                log_path = /dev/stderr
                protocols = imap
                listen = 127.0.0.1
                ssl = no
                disable_plaintext_auth = no
                first_valid_uid = 1
                default_login_user = %3$s
                default_internal_user = %4$s
                default_internal_group = %5$s
                mail_location = maildir:%1$s/mail
                mail_fsync = never
                maildir_very_dirty_syncs = no
                passdb {
                  driver = static
                  args = password=%6$s
                }
                userdb {
                  driver = static
                  args = uid=%4$s gid=%5$s home=%1$s/mail
                }
                service anvil {
                  chroot =
                }
                service imap-login {
                  chroot =
                  inet_listener imap {
                    port = %2$d
                  }
                  inet_listener imaps {
                    port = 0
                  }
                }
                """.formatted(
                        home,
                        port,
                        root ? "dovenull" : own.owner().getName(),
                        root ? "dovecot" : own.owner().getName(),
                        root ? "dovecot" : own.group().getName(),
                        MailTriggers.PASSWORD);
    }
}
