package dev.mantle.benchmarks.faults;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command that {@code benchmarks/faults} runs. */
@Command(
        name = "benchmarks/faults",
        description = "Runs three servers through faults, and checks the engine's promises.",
        sortOptions = false,
        showDefaultValues = true,
        exitCodeListHeading = "Exit status:%n",
        exitCodeList = {"0:Every check held.", "1:A check failed.", "2:The run could not be carried out."},
        exitCodeOnExecutionException = 2)
public final class FaultRun implements Callable<Integer> {
    @Option(names = "--seed", description = "Sets the order of the faults and their victims.")
    long seed = 1;

    @Option(names = "--webhooks", description = "How many to deliver. Two of them lead to three executions.")
    int webhooks = 7_000;

    @Option(names = "--kills", description = "How many nodes get SIGKILL. Other faults come in proportion.")
    int kills = 100;

    @Option(names = "--database", description = "One of: ${COMPLETION-CANDIDATES}.")
    Database.Kind database = Database.Kind.PLAIN;

    @Option(names = "--without-epoch-check", description = "Takes the check out of the nodes' SQL. The run must fail.")
    boolean withoutEpochCheck;

    @Option(names = "--minutes", description = "Gives up after this time.")
    int minutes = 20;

    @Option(names = "--distribution", hidden = true, required = true)
    Path distribution = Path.of("");

    @Option(names = "--help", usageHelp = true, description = "Shows this.")
    boolean help;

    private FaultRun() {}

    public static void main(String[] args) {
        System.exit(new CommandLine(new FaultRun())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public Integer call() throws Exception {
        if (kills < 1 || webhooks < kills) {
            throw new IllegalArgumentException("a run needs at least one kill, and a webhook for each");
        }
        Deadline deadline = new Deadline(Duration.ofMinutes(minutes));
        try (Stage stage = new Stage()) {
            Database store = database.start(stage, deadline);
            System.out.printf(
                    "seed %d, database %s: PostgreSQL %s, JDK %d, %d cores%n",
                    seed,
                    database.name().toLowerCase(Locale.ROOT),
                    store.primary().text("show server_version"),
                    Runtime.version().feature(),
                    Runtime.getRuntime().availableProcessors());
            Evidence evidence = drive(stage, store, deadline);
            boolean held = new Checker(store.primary()).check(evidence);
            System.out.printf(
                    "%s in %d s%n",
                    held ? "Clean" : "FAILED", deadline.elapsed().toSeconds());
            if (held || withoutEpochCheck) {
                stage.discard();
            }
            return held ? 0 : 1;
        }
    }

    private Evidence drive(Stage stage, Database store, Deadline deadline) throws Exception {
        Evidence evidence = new Evidence();
        EpochCheckRemoval removal = new EpochCheckRemoval();
        Network network = stage.add(new Network(store, withoutEpochCheck ? removal : UnaryOperator.identity()));
        Ledger ledger = stage.add(new Ledger(evidence));
        Distribution mantle = new Distribution(distribution, stage.folder(), network, ledger.url());
        Workload.install(mantle, stage.folder(), store.primary());
        Witness witness = new Witness(store);
        witness.install();

        try (Fleet fleet = stage.add(new Fleet(mantle, deadline));
                Deliveries deliveries = new Deliveries(fleet, evidence);
                Saboteur saboteur = new Saboteur(
                        new Saboteur.Targets(fleet, network, store), ledger, deliveries, evidence, deadline)) {
            saboteur.inflict(Fault.course(kills, database, new Random(seed)), webhooks, new Random(seed));
            deadline.await("every webhook to be acknowledged", () -> deliveries.unacknowledged() == 0);
            witness.awaitEnd(deadline);
            saboteur.summary().forEach(System.out::println);
        }
        if (withoutEpochCheck) {
            removal.requireApplied();
        }
        return evidence;
    }
}
