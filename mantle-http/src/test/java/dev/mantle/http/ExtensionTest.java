package dev.mantle.http;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.sun.net.httpserver.HttpServer;
import dev.mantle.domain.access.Role;
import dev.mantle.domain.trigger.EventQuery;
import dev.mantle.domain.trigger.EventStatus;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.value.Values;
import dev.mantle.http.testing.Chromium;
import dev.mantle.http.testing.Server;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The browser extension in Chromium, watching a page on loopback. */
class ExtensionTest {
    private static final Path EXTENSION = Path.of("../mantle-adapters-triggers/src/main/extension");
    private static final String PAGE = "<!doctype html><p id=price>1</p><a id=link href=/a>a</a><p id=spinner></p>";
    private static final String WORKFLOW = """
            name: w
            triggers:
              - &watch {type: browser_event, name: appears, url_pattern: "%s/shop/*", debounce: 1s, condition: element_appears, selector: .alert}
              - {<<: *watch, name: disappears, condition: element_disappears, selector: "#spinner"}
              - {<<: *watch, name: text, condition: text_changes, selector: "#price", extract: {price: "#price", link: {selector: "#link", attribute: href}}}
              - {<<: *watch, name: attribute, condition: attribute_changes, selector: "#link", attribute: href}
              - {<<: *watch, name: url, condition: url_changes, selector: null}
              - {<<: *watch, name: elsewhere, url_pattern: "https://other.invalid/*"}
            steps: [{name: s, action: data/set}]
            """;

    @TempDir
    Path folder;

    @Test
    void allFiveConditionsFireAndAnEventOutlastsAServerThatRefusesIt() throws IOException {
        Path chromium = Chromium.executable();
        HttpServer site = site();
        String address = "http://127.0.0.1:" + site.getAddress().getPort();
        try (Server server = Server.external();
                Playwright playwright = Chromium.driver();
                BrowserContext browser = launch(playwright, chromium)) {
            server.mantle.workflows().applyText(WORKFLOW.formatted(address));
            String key = server.mantle.keys().create("laptop", Role.BROWSER, null);
            Page options = browser.newPage();
            options.navigate("chrome-extension://" + extensionId() + "/options.html");
            connect(options, server, "mk_wrong");
            assertThat(options.locator("#connection")).containsText("Not connected: the API key is unknown");
            connect(options, server, key);
            assertThat(options.getByText("Watching")).hasCount(5);
            assertThat(options.getByText("Allow this site")).hasCount(1);

            Page page = browser.newPage();
            page.navigate(address + "/shop/1");
            page.evaluate("document.body.insertAdjacentHTML('beforeend', '<b class=alert>Sold out</b>')");
            awaitFired(server, 1);
            page.evaluate(
                    "spinner.remove(); price.textContent = '2'; link.setAttribute('href', '/b'); history.pushState({}, '', '/shop/2')");

            org.assertj.core.api.Assertions.assertThat(awaitFired(server, 5))
                    .containsExactlyInAnyOrder(
                            "w.appears /shop/1 {value=Sold out}",
                            "w.disappears /shop/2 {value=null}",
                            "w.text /shop/2 {link=/b, price=2}",
                            "w.attribute /shop/2 {value=/b}",
                            "w.url /shop/2 {}");

            server.mantle.keys().revoke("laptop");
            page.evaluate("price.textContent = '3'");
            assertThat(options.locator("#connection")).containsText("1 event(s) waiting");
            connect(options, server, server.mantle.keys().create("laptop", Role.BROWSER, null));
            org.assertj.core.api.Assertions.assertThat(awaitFired(server, 6))
                    .hasSize(6)
                    .contains("w.text /shop/2 {link=/b, price=3}");
        } finally {
            site.stop(0);
        }
    }

    private static void connect(Page options, Server server, String key) {
        options.getByLabel("Server").fill(server.url("/"));
        options.getByLabel("Key").fill(key);
        options.getByText("Save and connect").click();
    }

    private static List<String> awaitFired(Server server, int count) {
        return await()
                .atMost(Duration.ofSeconds(60))
                .until(
                        () -> server.mantle
                                .triggers()
                                .history(EventQuery.latest(100).ofWorkflow("w").withStatus(EventStatus.FIRED)),
                        events -> events.size() >= count)
                .stream()
                .map(event -> event.trigger() + " "
                        + URI.create((String) event.payload().get("url")).getPath() + " "
                        + new TreeMap<>(Values.asMap(event.payload().get("data"))))
                .toList();
    }

    /** Nothing can click the browser's own dialog, so the copy that is loaded has access to loopback from the start. */
    private BrowserContext launch(Playwright playwright, Path chromium) throws IOException {
        Path copy = Files.createDirectory(folder.resolve("extension"));
        try (Stream<Path> files = Files.list(EXTENSION)) {
            for (Path file : files.toList()) {
                Files.writeString(
                        copy.resolve(file.getFileName()),
                        Files.readString(file)
                                .replace(
                                        "\"permissions\":",
                                        "\"host_permissions\": [\"http://127.0.0.1/*\"], \"permissions\":"));
            }
        }
        PlaywrightAssertions.setDefaultAssertionTimeout(30_000);
        return playwright
                .chromium()
                .launchPersistentContext(
                        folder.resolve("profile"),
                        new BrowserType.LaunchPersistentContextOptions()
                                .setExecutablePath(chromium)
                                .setIgnoreDefaultArgs(List.of("--disable-extensions"))
                                .setArgs(List.of(
                                        "--load-extension=" + copy,
                                        "--disable-extensions-except=" + copy,
                                        "--disable-quic",
                                        "--disable-sync",
                                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")));
    }

    /** An unpacked extension's id is the start of the hash of its folder, written in the letters a to p. */
    private String extensionId() throws IOException {
        return Text.sha256(folder.resolve("extension").toRealPath().toString())
                .substring(0, 32)
                .chars()
                .mapToObj(digit -> Character.toString('a' + Character.digit(digit, 16)))
                .collect(Collectors.joining());
    }

    private static HttpServer site() throws IOException {
        HttpServer site = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        site.createContext("/", exchange -> {
            exchange.getResponseHeaders().add("Content-Type", "text/html");
            exchange.sendResponseHeaders(200, PAGE.length());
            exchange.getResponseBody().write(PAGE.getBytes(StandardCharsets.UTF_8));
            exchange.close();
        });
        site.start();
        return site;
    }
}
