package dev.mantle.connectors.email;

import static org.assertj.core.api.Assertions.assertThat;

import com.icegreen.greenmail.util.GreenMail;
import com.icegreen.greenmail.util.ServerSetup;
import dev.mantle.connectors.email.account.MailAccount;
import dev.mantle.domain.action.Credential;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TlsTest extends MailFixture {
    private static final String SECRET = "changeit";
    private static GreenMail secure;
    private static String certificate;
    private static SSLContext keys;

    /** GreenMail's own certificate names no host, and it reads the place of another from system properties. */
    @BeforeAll
    static void startWithACertificateForLocalhost(@TempDir Path directory) throws Exception {
        Path store = directory.resolve("keys.p12");
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-J-XX:TieredStopAtLevel=1",
                        "-genkeypair",
                        "-alias",
                        "mail",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=localhost",
                        "-ext",
                        "san=dns:localhost",
                        "-keystore",
                        store.toString(),
                        "-storepass",
                        SECRET)
                .start();
        assertThat(keytool.waitFor()).isZero();
        KeyStore loaded = KeyStore.getInstance(store.toFile(), SECRET.toCharArray());
        KeyManagerFactory managers = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        managers.init(loaded, SECRET.toCharArray());
        keys = SSLContext.getInstance("TLS");
        keys.init(managers.getKeyManagers(), null, null);
        byte[] encoded = loaded.getCertificate("mail").getEncoded();
        certificate = "-----BEGIN CERTIFICATE-----\n" + Base64.getMimeEncoder().encodeToString(encoded)
                + "\n-----END CERTIFICATE-----";
        System.setProperty("greenmail.tls.keystore.file", store.toString());
        System.setProperty("greenmail.tls.keystore.password", SECRET);
        secure = new GreenMail(new ServerSetup[] {setup("smtps"), setup("imaps")});
        secure.start();
        secure.setUser(USER, PASSWORD);
    }

    @AfterAll
    static void stopSecure() {
        secure.stop();
        System.clearProperty("greenmail.tls.keystore.file");
        System.clearProperty("greenmail.tls.keystore.password");
    }

    @BeforeEach
    void useTls() {
        credential.putAll(Map.of(
                "host",
                "localhost",
                "tls",
                "implicit",
                "ca_cert",
                certificate,
                "smtp_port",
                String.valueOf(secure.getSmtps().getPort()),
                "port",
                String.valueOf(secure.getImaps().getPort())));
    }

    @Test
    void mailIsSentAndReadOverTls() throws Exception {
        send().run();

        assertThat(subjects()).containsExactly("Hello");
    }

    @ParameterizedTest
    @ValueSource(strings = {"localhost", "127.0.0.1"})
    void startTlsComesBeforeTheSignInAndChecksTheHostsName(String host) throws Exception {
        try (StartTlsProxy smtp = StartTlsProxy.smtp(keys, server.getSmtp().getPort());
                StartTlsProxy imap = StartTlsProxy.imap(keys, server.getImap().getPort())) {
            credential.putAll(Map.of("host", host, "tls", "starttls", "smtp_port", smtp.port(), "port", imap.port()));

            if (host.equals("localhost")) {
                send().run();
                assertThat(subjects()).containsExactly("Hello");
            } else {
                assertThat(send().failure()).hasMessageContaining("No subject alternative names");
                assertThat(receive().failure()).hasMessageContaining("No subject alternative names");
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"host, 127.0.0.1, No subject alternative names", "ca_cert, '', certification path"})
    void aCertificateForAnotherHostOrFromAnUnknownAuthorityIsRefused(String field, String value, String reason) {
        credential.put(field, value);

        assertThat(send().failure()).hasMessageContainingAll("no secure connection", reason);
        assertThat(receive().failure()).hasMessageContainingAll("no secure connection", reason);
    }

    @ParameterizedTest
    @CsvSource({
        "IMAP, '', 993, IMPLICIT",
        "IMAP, 143, 143, STARTTLS",
        "IMAP, 3993, 3993, IMPLICIT",
        "SMTP, '', 587, STARTTLS",
        "SMTP, 465, 465, IMPLICIT"
    })
    void thePortTellsWhenTlsBegins(MailAccount.Protocol protocol, String given, int port, MailAccount.TlsMode tls) {
        MailAccount account =
                MailAccount.of(new Credential("mine", Map.of("host", "localhost", "port", given)), protocol);

        assertThat(account).extracting(MailAccount::port, MailAccount::tls).containsExactly(port, tls);
    }

    private static ServerSetup setup(String protocol) {
        ServerSetup setup = new ServerSetup(0, "127.0.0.1", protocol);
        setup.setServerStartupTimeout(30_000);
        return setup;
    }
}
