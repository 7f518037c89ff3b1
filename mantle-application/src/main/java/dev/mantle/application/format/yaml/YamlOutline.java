package dev.mantle.application.format.yaml;

import java.util.List;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.CollectionEndEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;

/** Quick checks on YAML that may belong to another tool, and so may have tags or several documents. */
public final class YamlOutline {
    private static final Pattern TOP_KEY = Pattern.compile("(?m)^[\"']?([\\w.-]++)[\"']?\\h*+:");

    private YamlOutline() {}

    /** The keys that start a line. */
    public static List<String> topKeys(String text) {
        return TOP_KEY.matcher(text)
                .results()
                .map(key -> key.group(1))
                .distinct()
                .toList();
    }

    public static boolean isWellFormed(String text) {
        try {
            Parser parser = new ParserImpl(new Yaml12StreamReader(text), new LoaderOptions());
            int level = 0;
            while (level <= DocumentLoader.MAX_DEFINITION_DEPTH && !parser.checkEvent(Event.ID.StreamEnd)) {
                Event event = parser.getEvent();
                level += event instanceof CollectionStartEvent ? 1 : event instanceof CollectionEndEvent ? -1 : 0;
            }
            return level == 0;
        } catch (YAMLException | NumberFormatException e) {
            return false;
        }
    }
}
