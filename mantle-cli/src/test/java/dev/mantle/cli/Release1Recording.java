package dev.mantle.cli;

import dev.mantle.domain.database.DatabaseUrl;
import dev.mantle.postgres.testing.TestDatabase;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;

/** What {@code .ci/record-release-1} wrote: the checked-in recording, or the one that {@code release1.recording} names. */
final class Release1Recording {
    private static final String APPLICATION_PACKAGE = "dev.mantle.cli.release1.";
    private static final String FRESH = System.getProperty("release1.recording");

    static final Path FOLDER =
            Path.of(FRESH == null ? "src/test/resources/release-1" : FRESH).toAbsolutePath();

    private Release1Recording() {}

    static List<String> lines(String file) throws IOException {
        return Files.readAllLines(FOLDER.resolve(file));
    }

    static List<Path> filesIn(String folder) throws IOException {
        try (Stream<Path> files = Files.list(FOLDER.resolve(folder))) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }

    /** Fills an empty database, whose leases have then lapsed, and gives the checksum that migration V1 has today. */
    static String restore(TestDatabase database) throws IOException {
        DatabaseUrl url = DatabaseUrl.parse(database.url());
        Flyway.configure()
                .dataSource(url.jdbcUrl(), url.user(), url.password())
                .schemas("mantle")
                .locations("classpath:dev/mantle/postgres/migration")
                .target("1")
                .load()
                .migrate();
        String checksum = checksumOfV1(database);
        database.sql("delete from mantle.flyway_schema_history");
        database.sql(Files.readString(FOLDER.resolve("database.sql")));
        for (String table : List.of("unfinished_executions", "triggers")) {
            database.sql("update mantle." + table + " set lease_until = now() where lease_until is not null");
        }
        return checksum;
    }

    static String checksumOfV1(TestDatabase database) {
        return database.sql("select checksum from mantle.flyway_schema_history where version = '1'")
                .get(0);
    }

    /** Runs a command of the application on the present code. A fresh recording has it as release 1 compiled it. */
    static void runApplication(String command, TestDatabase database, Path output) throws Exception {
        URL classes = FRESH == null
                ? Release1Recording.class.getProtectionDomain().getCodeSource().getLocation()
                : FOLDER.resolve("classes").toUri().toURL();
        try (URLClassLoader loader = new ApplicationLoader(classes)) {
            loader.loadClass(APPLICATION_PACKAGE + "Main")
                    .getMethod("main", String[].class)
                    .invoke(null, (Object)
                            new String[] {command, database.url(), output.toString(), FOLDER.toString()});
        }
    }

    /** Takes the application from one folder alone, and Mantle from the test's class path. */
    private static final class ApplicationLoader extends URLClassLoader {
        ApplicationLoader(URL classes) {
            super(new URL[] {classes}, Release1Recording.class.getClassLoader());
        }

        @Override
        protected synchronized Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.startsWith(APPLICATION_PACKAGE)) {
                return super.loadClass(name, resolve);
            }
            Class<?> loaded = findLoadedClass(name);
            return loaded == null ? findClass(name) : loaded;
        }
    }
}
