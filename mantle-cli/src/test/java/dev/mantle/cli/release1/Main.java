package dev.mantle.cli.release1;

import dev.mantle.application.Mantle;
import java.nio.file.Files;
import java.nio.file.Path;

/** The commands of the application. Each takes a database's URL and a folder for what it writes. */
public final class Main {
    private Main() {}

    public static void main(String[] arguments) throws Exception {
        String url = arguments[1];
        Path output = Path.of(arguments[2]);
        Path callLog = output.resolve("calls.txt");
        switch (arguments[0]) {
            case "fill" -> {
                ShopApplication shop = new ShopApplication(callLog, false);
                new BeforeUpgrade(shop, shop.start(url, true)).fill(Path.of(arguments[3]), output);
                // As a kill would: the engine is not closed, and its calls stay in flight.
                Runtime.getRuntime().halt(0);
            }
            case "dump" -> Files.writeString(output.resolve("database.sql"), DatabaseDump.of(url));
            case "show" -> {
                try (Mantle mantle = new ShopApplication(callLog, true).start(url, false)) {
                    Files.write(output.resolve("shown.txt"), HistoryListing.of(mantle));
                }
            }
            case "finish" -> {
                try (Mantle mantle = new ShopApplication(callLog, true).start(url, true)) {
                    Files.write(output.resolve("results.txt"), new AfterUpgrade(mantle).finish(Path.of(arguments[3])));
                }
            }
            default -> throw new IllegalArgumentException("unknown command " + arguments[0]);
        }
    }
}
