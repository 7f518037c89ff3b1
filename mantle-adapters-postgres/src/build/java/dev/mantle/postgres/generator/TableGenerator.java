package dev.mantle.postgres.generator;

import dev.mantle.domain.database.DatabaseUrl;
import dev.mantle.domain.value.Text;
import dev.mantle.postgres.embedded.EmbeddedServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.flywaydb.core.Flyway;
import org.jooq.codegen.GenerationTool;
import org.jooq.meta.jaxb.Configuration;
import org.jooq.meta.jaxb.Database;
import org.jooq.meta.jaxb.ForcedType;
import org.jooq.meta.jaxb.Generate;
import org.jooq.meta.jaxb.Generator;
import org.jooq.meta.jaxb.Target;
import org.postgresql.ds.PGSimpleDataSource;

/** Generates jOOQ's table classes from an embedded server that the migrations have really been run on. */
public final class TableGenerator {
    private TableGenerator() {}

    /** Takes the folder of migrations, the folder for the classes, and a folder for the server. */
    public static void main(String[] arguments) throws Exception {
        Path migrations = Path.of(arguments[0]);
        Path output = Path.of(arguments[1]);
        Path stamp = output.resolve("migrations.sha256");
        String hash = hash(migrations);
        if (Files.exists(stamp) && Files.readString(stamp).equals(hash)) {
            return;
        }
        EmbeddedServer server = new EmbeddedServer(Path.of(arguments[2]));
        try {
            generate(server.start(), migrations, output);
        } finally {
            server.stop();
        }
        Files.writeString(stamp, hash);
    }

    private static String hash(Path migrations) throws IOException {
        StringBuilder all = new StringBuilder(org.jooq.Constants.VERSION);
        try (Stream<Path> files = Files.list(migrations)) {
            for (Path file : files.sorted().toList()) {
                all.append(file.getFileName()).append(Files.readString(file));
            }
        }
        return Text.sha256(all.toString());
    }

    private static void generate(DatabaseUrl url, Path migrations, Path output) throws Exception {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl("jdbc:postgresql://" + url.servers().get(0) + "/" + url.database());
        source.setUser(url.user());
        source.setPassword(url.password());
        Flyway flyway = Flyway.configure()
                .dataSource(source)
                .schemas("mantle")
                .locations("filesystem:" + migrations)
                .placeholderReplacement(false)
                .cleanDisabled(false)
                .load();
        flyway.clean();
        flyway.migrate();

        Database tables = new Database()
                .withInputSchema("mantle")
                .withExcludes("flyway_schema_history")
                .withIncludeRoutines(false)
                .withTableValuedFunctions(false)
                .withIncludeIndexes(false)
                .withIncludeCheckConstraints(false)
                .withIncludeUDTs(false)
                .withIncludeDomains(false)
                .withForcedTypes(new ForcedType().withName("INSTANT").withIncludeTypes("(?i:timestamp.*)"));
        GenerationTool tool = new GenerationTool();
        tool.setDataSource(source);
        tool.run(new Configuration()
                .withGenerator(new Generator()
                        .withDatabase(tables)
                        .withGenerate(new Generate()
                                .withRecords(false)
                                .withRelations(false)
                                .withGeneratedAnnotation(true)
                                .withGeneratedAnnotationDate(false))
                        .withTarget(new Target()
                                .withPackageName("dev.mantle.postgres.schema")
                                .withDirectory(output.toString()))));
    }
}
