package dev.mantle.application.format.yaml;

import dev.mantle.domain.value.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.CollectionEndEvent;
import org.yaml.snakeyaml.events.CollectionStartEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.MappingStartEvent;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.Parser;
import org.yaml.snakeyaml.parser.ParserImpl;

/** Builds a tree from SnakeYAML's events. Its own composer would follow YAML 1.1 and let duplicate keys pass. */
final class YamlTreeReader {
    private static final long MAX_ALIASED_BYTES = 8 << 20;
    private static final String CORE_TAG = "tag:yaml.org,2002:";
    private static final Set<String> TYPES = Set.of("str", "int", "float", "bool", "null", "seq", "map", "merge");

    private final String file;
    private final int mostLevels;
    private final ProblemCollector problems;
    private final YamlErrorHints errors;
    private final Yaml12StreamReader characters;
    private final Parser parser;
    private final Map<String, YamlNode> anchors = new HashMap<>();
    private long aliased;

    YamlTreeReader(String file, String text, int mostLevels, ProblemCollector problems) {
        this.file = file;
        this.mostLevels = mostLevels;
        this.problems = problems;
        this.errors = new YamlErrorHints(file, text, problems);
        try {
            this.characters = new Yaml12StreamReader(text);
            this.parser = new ParserImpl(characters, new LoaderOptions());
        } catch (YAMLException e) {
            throw errors.explain(e);
        }
    }

    /** The one document of the text. Empty ones around it, as a closing {@code ---} makes, do not count. */
    YamlNode read() {
        try {
            YamlNode root = new YamlNode.Scalar(SourcePosition.of(file), "", null);
            parser.getEvent();
            while (!parser.checkEvent(Event.ID.StreamEnd)) {
                SourcePosition start = at(parser.getEvent().getStartMark());
                YamlNode document = node(0, "");
                if (!isEmpty(document) && !isEmpty(root)) {
                    throw problems.fatal(start, "a second document starts here; give it a file of its own", "");
                }
                root = isEmpty(document) ? root : document;
                parser.getEvent();
            }
            return root;
        } catch (YAMLException | NumberFormatException e) {
            // The scanner throws NumberFormatException for an escape beyond Unicode.
            throw errors.explain(e);
        }
    }

    private static boolean isEmpty(YamlNode node) {
        return node instanceof YamlNode.Scalar && node.value() == null;
    }

    private YamlNode node(int level, String path) {
        NodeEvent event = (NodeEvent) parser.getEvent();
        SourcePosition at = at(event.getStartMark());
        if (event instanceof AliasEvent) {
            return alias(event.getAnchor(), at, level, path);
        }
        YamlNode node = event instanceof ScalarEvent scalar
                ? scalar(scalar, at, path)
                : collection((CollectionStartEvent) event, at, level + 1, path);
        if (event.getAnchor() != null) {
            anchors.put(event.getAnchor(), node);
        }
        return node;
    }

    private YamlNode alias(String anchor, SourcePosition at, int level, String path) {
        YamlNode node = anchors.get(anchor);
        if (node == null) {
            throw errors.unknownAlias(anchor, at, anchors.keySet());
        }
        aliased += node.weight();
        if (aliased > MAX_ALIASED_BYTES) {
            throw problems.fatal(at, "aliases expand to more than the limit of " + Text.bytes(MAX_ALIASED_BYTES), path);
        }
        checkLevel(level + node.height(), at);
        return node;
    }

    private YamlNode scalar(ScalarEvent event, SourcePosition at, String path) {
        if (event.isPlain()) {
            errors.checkUnquoted(event.getValue(), at, path);
        }
        String tag = event.getTag();
        boolean typed = tag == null ? event.isPlain() : isKnown(tag, at, path) && !tag.equals(CORE_TAG + "str");
        String text = characters.valueOf(event);
        return new YamlNode.Scalar(at, text, typed ? CoreSchemaScalars.resolve(text) : text);
    }

    private YamlNode collection(CollectionStartEvent start, SourcePosition at, int level, String path) {
        checkLevel(level, at);
        if (start.getTag() != null) {
            isKnown(start.getTag(), at, path);
        }
        if (start instanceof MappingStartEvent) {
            boolean braces = start.isFlow() && parser.checkEvent(Event.ID.MappingStart);
            return braces ? placeholder(at, level, path) : mapping(at, level, path);
        }
        List<YamlNode> items = new ArrayList<>();
        while (!parser.checkEvent(Event.ID.SequenceEnd)) {
            items.add(node(level, DocumentField.itemPath(path, items.size())));
        }
        parser.getEvent();
        return YamlNode.Sequence.of(at, items);
    }

    /** Reports an unquoted placeholder, and goes on as if it had been quoted. */
    private YamlNode placeholder(SourcePosition at, int level, String path) {
        errors.unquotedPlaceholder(at, path);
        Event last;
        int open = 1;
        do {
            last = parser.getEvent();
            open += last instanceof CollectionStartEvent ? 1 : last instanceof CollectionEndEvent ? -1 : 0;
            checkLevel(level + open - 1, at);
        } while (open > 0);
        String text = errors.between(at, at(last.getEndMark()));
        return new YamlNode.Scalar(at, text, text);
    }

    private YamlNode mapping(SourcePosition at, int level, String path) {
        MemberCollector members = new MemberCollector(path, problems);
        while (!parser.checkEvent(Event.ID.MappingEnd)) {
            boolean plain = parser.peekEvent() instanceof ScalarEvent scalar && scalar.isPlain();
            SourcePosition keyAt = at(parser.peekEvent().getStartMark());
            if (!(node(level, path) instanceof YamlNode.Scalar key)) {
                throw problems.fatal(keyAt, "a key must be text, but this is a list or a map", path);
            }
            if (plain && key.spelling().equals("<<")) {
                // A merged map's members join this one, so its alias adds no level.
                members.merge(keyAt, node(parser.checkEvent(Event.ID.Alias) ? level - 1 : level, path));
            } else {
                members.put(key.spelling(), keyAt, node(level, DocumentField.keyPath(path, key.spelling())));
            }
        }
        parser.getEvent();
        return members.toNode(at);
    }

    private boolean isKnown(String tag, SourcePosition at, String path) {
        boolean known = tag.startsWith(CORE_TAG) && TYPES.contains(tag.substring(CORE_TAG.length()));
        if (!known) {
            problems.error(at, YamlErrorHints.TAG, path);
        }
        return known;
    }

    private void checkLevel(int level, SourcePosition at) {
        if (level > mostLevels) {
            throw problems.fatal(at, DocumentLoader.tooDeep(mostLevels), "");
        }
    }

    private SourcePosition at(Mark mark) {
        return new SourcePosition(file, mark.getLine() + 1, mark.getColumn() + 1);
    }
}
