package dev.mantle.cli.server;

import static java.util.Objects.requireNonNullElse;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.IThrowableProxy;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.UnsynchronizedAppenderBase;
import dev.mantle.cli.config.LogLevel;
import dev.mantle.cli.terminal.PasswordRedactor;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Values;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.temporal.ChronoUnit;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.KeyValuePair;

/** Writes one JSON object a line. */
final class JsonLog extends UnsynchronizedAppenderBase<ILoggingEvent> {
    private final OutputStream out;
    private final Json json;
    private final boolean stackTraces;
    private final ReentrantLock writing = new ReentrantLock();

    JsonLog(OutputStream out, Json json, LogLevel level) {
        this.out = out;
        this.json = json;
        this.stackTraces = level == LogLevel.DEBUG;
    }

    @Override
    protected void append(ILoggingEvent event) {
        Map<String, @Nullable Object> line = new LinkedHashMap<>();
        line.put("time", event.getInstant().truncatedTo(ChronoUnit.MILLIS).toString());
        line.put("level", event.getLevel().toString());
        line.put("msg", PasswordRedactor.hide(event.getFormattedMessage()));
        for (KeyValuePair pair : requireNonNullElse(event.getKeyValuePairs(), List.<KeyValuePair>of())) {
            if (pair.value != null) {
                line.putIfAbsent(
                        pair.key,
                        pair.value instanceof String text ? PasswordRedactor.hide(text) : Values.of(pair.value));
            }
        }
        IThrowableProxy cause = event.getThrowableProxy();
        if (cause != null) {
            line.putIfAbsent(
                    "error",
                    PasswordRedactor.hide(
                            stackTraces
                                    ? ThrowableProxyUtil.asString(cause)
                                    : cause.getClassName() + ": " + cause.getMessage()));
        }
        write((json.write(line) + "\n").getBytes(StandardCharsets.UTF_8));
    }

    private void write(byte[] line) {
        writing.lock();
        try {
            out.write(line);
            out.flush();
        } catch (IOException e) {
            addError("the log cannot be written", e);
        } finally {
            writing.unlock();
        }
    }
}
