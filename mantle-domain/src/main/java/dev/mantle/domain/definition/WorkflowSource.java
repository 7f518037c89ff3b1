package dev.mantle.domain.definition;

import dev.mantle.domain.value.Text;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * Everything that a version is compiled from, so that it never needs the disk it came from.
 *
 * @param text the workflow file, decoded, with line feeds for line ends
 * @param files the text of each template, prompt and script that it names, under a key of the compiler's choosing
 */
public record WorkflowSource(String text, Map<String, String> files) {
    public WorkflowSource {
        files = Collections.unmodifiableMap(new TreeMap<>(files));
    }

    /** SHA-256 over all of it; without files, that of the text alone. */
    public String hash() {
        StringBuilder all = new StringBuilder(text);
        files.forEach(
                (key, content) -> all.append('\0').append(key).append('\0').append(Text.sha256(content)));
        return Text.sha256(all.toString());
    }
}
