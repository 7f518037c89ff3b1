package dev.mantle.benchmarks;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;

/** Posts a small JSON body over one connection. It is minimal because it shares the cores with the server. */
final class WebhookClient implements AutoCloseable {
    private static final String BODY = "{\"action\": \"opened\", \"n\": 1}";

    private final Socket socket;
    private final BufferedReader answers;
    private final String head;

    WebhookClient(int port, String path) {
        try {
            socket = new Socket(InetAddress.getLoopbackAddress(), port);
            socket.setTcpNoDelay(true);
            answers = new BufferedReader(new InputStreamReader(socket.getInputStream(), StandardCharsets.ISO_8859_1));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        head = "POST " + path + " HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: "
                + BODY.length();
    }

    /** Sends a delivery with a duplicate key of its own, and gives the status. */
    int post(long delivery) {
        try {
            socket.getOutputStream()
                    .write((head + "\r\nIdempotency-Key: " + delivery + "\r\n\r\n" + BODY)
                            .getBytes(StandardCharsets.ISO_8859_1));
            int status = Integer.parseInt(answers.readLine().split(" ", 3)[1]);
            for (String header = answers.readLine(); !header.isEmpty(); ) {
                header = answers.readLine();
            }
            // The server's JSON is one line.
            BenchmarkReport.require(
                    "the start of the answer", true, answers.readLine().startsWith("{"));
            return status;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
