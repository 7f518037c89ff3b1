package dev.mantle.postgres.embedded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.security.SecureRandom;
import java.util.HexFormat;

/** Makes the data directory, the role, the database and the password. */
final class DataDirectory {
    static final String NAME = "mantle";

    // The password is 256 random bits, so stretching it would only slow each command's first connection.
    private static final String SETTINGS = """

            # Mantle's settings. Durability is left at PostgreSQL's defaults, which are full.
            unix_socket_directories = ''
            scram_iterations = 1
            max_connections = 200
            max_wal_size = 2GB
            log_checkpoints = off
            log_min_error_statement = panic
            log_error_verbosity = terse
            """;

    private final ServerFolder folder;
    private final ServerPrograms programs;

    DataDirectory(ServerFolder folder, ServerPrograms programs) {
        this.folder = folder;
        this.programs = programs;
    }

    /** Makes whatever is missing. The server must be down. */
    void prepare() throws IOException {
        if (!Files.isDirectory(folder.data())) {
            create();
            return;
        }
        String version = Files.readString(folder.data().resolve("PG_VERSION")).strip();
        if (!version.equals(ServerBinaries.MAJOR_VERSION)) {
            throw new IOException("its data is PostgreSQL " + version + "'s, and this Mantle runs "
                    + ServerBinaries.MAJOR_VERSION + "; use the Mantle that made it, or move it with pg_dump");
        }
        programs.osUser().makeOwnerOf(folder.data());
        ServerFolder.setPermissions(folder.data(), "rwx------");
        if (!Files.exists(folder.password())) {
            setPassword(folder.data(), "");
        }
    }

    private void create() throws IOException {
        Path data = folder.scratchDirectory();
        programs.osUser().makeOwnerOf(data);
        programs.run(
                "initdb",
                "",
                "--pgdata",
                data.toString(),
                "--username",
                NAME,
                "--auth",
                "reject",
                "--encoding",
                "UTF8",
                "--locale",
                "C");
        Files.writeString(
                data.resolve("postgresql.conf"), SETTINGS, StandardOpenOption.APPEND, StandardOpenOption.SYNC);
        Files.writeString(
                data.resolve("pg_hba.conf"),
                "host all all " + ServerControl.ADDRESS + "/32 scram-sha-256\n",
                StandardOpenOption.TRUNCATE_EXISTING,
                StandardOpenOption.SYNC);
        setPassword(data, "create database " + NAME + "\n");
        Files.move(data, folder.data(), StandardCopyOption.ATOMIC_MOVE);
    }

    private void setPassword(Path data, String statementsBefore) throws IOException {
        byte[] random = new byte[32];
        new SecureRandom().nextBytes(random);
        String password = HexFormat.of().formatHex(random);
        programs.run(
                "postgres",
                statementsBefore + "alter role " + NAME + " password '" + password + "'\n",
                "--single",
                "-D",
                data.toString(),
                "-c",
                "exit_on_error=on",
                "postgres");
        Path file = Files.writeString(folder.scratchFile(), password + "\n", StandardOpenOption.SYNC);
        Files.move(file, folder.password(), StandardCopyOption.ATOMIC_MOVE);
    }
}
