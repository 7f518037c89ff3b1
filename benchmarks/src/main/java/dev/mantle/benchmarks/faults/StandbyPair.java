package dev.mantle.benchmarks.faults;

import dev.mantle.domain.database.DatabaseUrl;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.Connection;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.regex.Pattern;

/** A primary and its synchronous standby, both in the nodes' URL. They change places at each crash. */
final class StandbyPair implements DatabaseSetup {
    private final List<IntSupplier> hosts;
    private final RunDeadline deadline;
    private volatile PostgresProcess primary;
    private PostgresProcess standby;

    StandbyPair(PostgresProcess first, PostgresProcess second, RunDeadline deadline) throws Exception {
        this.deadline = deadline;
        hosts = List.of(first::port, second::port);
        primary = first;
        standby = second;
        // Copies inherit this, so neither server ever confirms a commit that the other lacks.
        primary.text("alter system set synchronous_standby_names = '*'");
        primary.text("select pg_reload_conf()");
        Files.createDirectories(standby.home());
        Files.copy(
                primary.home().resolve("password"),
                standby.home().resolve("password"),
                StandardCopyOption.COPY_ATTRIBUTES);
        makeStandby();
    }

    @Override
    public PostgresProcess primary() {
        return primary;
    }

    @Override
    public List<IntSupplier> hosts() {
        return hosts;
    }

    @Override
    public void crash() throws Exception {
        PostgresProcess dead = primary;
        dead.kill();
        if (!standby.text("select pg_promote()").equals("t")) {
            throw new IllegalStateException("the standby was not promoted");
        }
        primary = standby;
        standby = dead;
        RunResources.delete(dead.data());
        makeStandby();
    }

    @Override
    public String crashes() {
        return "failovers to the standby";
    }

    /** The bundled binaries have no pg_basebackup, so this takes the backup by hand. */
    private void makeStandby() throws Exception {
        try (Connection connection = primary.connect()) {
            PostgresProcess.text(connection, "select pg_backup_start('standby', true)");
            Files.walkFileTree(primary.data(), new Copier(primary.data(), standby.data()));
            String label = PostgresProcess.text(connection, "select labelfile from pg_backup_stop(false)");
            standby.append("backup_label", label.strip());
        }
        DatabaseUrl url = primary.url();
        standby.append("standby.signal", "");
        standby.append(
                "postgresql.auto.conf",
                "primary_conninfo = 'host=%s port=%d user=%s password=%s'"
                        .formatted(url.host(), url.port(), url.user(), url.password()));
        standby.start();
        deadline.await(
                "the standby to be synchronous",
                () -> primary.text("select sync_state from pg_stat_replication").equals("sync"));
    }

    /** Leaves out the log's segments, which the standby streams, and files that vanish meanwhile. */
    private static final class Copier extends SimpleFileVisitor<Path> {
        private static final Pattern LEFT_OUT =
                Pattern.compile("postmaster\\..*|backup_label.*|pg_wal/(?!.*\\.history$).*");

        private final Path from;
        private final Path to;

        Copier(Path from, Path to) {
            this.from = from;
            this.to = to;
        }

        @Override
        public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) throws IOException {
            Files.createDirectories(to.resolve(from.relativize(folder)));
            return FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) throws IOException {
            Path name = from.relativize(file);
            try {
                if (!LEFT_OUT.matcher(name.toString()).matches()) {
                    Files.copy(file, to.resolve(name));
                }
                return FileVisitResult.CONTINUE;
            } catch (IOException e) {
                return visitFileFailed(file, e);
            }
        }

        @Override
        public FileVisitResult visitFileFailed(Path file, IOException failure) throws IOException {
            return failure instanceof NoSuchFileException
                    ? FileVisitResult.CONTINUE
                    : super.visitFileFailed(file, failure);
        }
    }
}
