import dev.mantle.application.Mantle;
import dev.mantle.connectors.ConnectorsModule;
import dev.mantle.postgres.PostgresModule;
import java.nio.file.Path;
import java.util.Map;

/** Runs a workflow on the database at the URL that it is given. */
public final class Host {
    public static void main(String[] arguments) {
        try (Mantle mantle = Mantle.builder()
                .with(PostgresModule.at(arguments[0]))
                .with(new ConnectorsModule())
                .action("billing/charge", call -> Map.of("id", "r-" + call.params().get("amount")))
                .start()) {
            mantle.workflows().apply(Path.of("checkout.yaml"));
            System.out.println(mantle.executions().run("checkout", Map.of("amount", 42)).outputs());
        }
    }
}
