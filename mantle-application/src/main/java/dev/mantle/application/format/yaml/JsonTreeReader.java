package dev.mantle.application.format.yaml;

import dev.mantle.domain.value.Decimals;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.json.JsonFactory;

/** Builds a tree from JSON, some of which a YAML 1.1 parser refuses or changes: tabs, long keys, unusual characters. */
final class JsonTreeReader {
    private final String file;
    private final int mostLevels;
    private final boolean isData;
    private final ProblemCollector problems;

    /** In data, unlike in a workflow, a decimal that a double would change stays text. */
    JsonTreeReader(String file, int mostLevels, boolean isData, ProblemCollector problems) {
        this.isData = isData;
        this.file = file;
        this.mostLevels = mostLevels;
        this.problems = problems;
    }

    /** Returns empty if the text is not JSON, since it may still be YAML. */
    Optional<YamlNode> read(String text) {
        JsonFactory factory = JsonFactory.builder()
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(mostLevels + 1)
                        .build())
                .build();
        try (JsonParser parser = factory.createParser(ObjectReadContext.empty(), text)) {
            parser.nextToken();
            YamlNode root = node(parser, 1, "");
            return parser.nextToken() == null ? Optional.of(root) : Optional.empty();
        } catch (JacksonException notJson) {
            return Optional.empty();
        }
    }

    private YamlNode node(JsonParser parser, int level, String path) {
        SourcePosition at = at(parser);
        JsonToken token = parser.currentToken();
        if (!token.isStructStart()) {
            String text = parser.getString();
            Object value = token == JsonToken.VALUE_STRING ? text : CoreSchemaScalars.resolve(text);
            boolean losesDigits = isData && value instanceof Double number && !Decimals.fitsDouble(text, number);
            return new YamlNode.Scalar(at, text, losesDigits ? text : value);
        } else if (level > mostLevels) {
            throw problems.fatal(at, DocumentLoader.tooDeep(mostLevels), "");
        } else if (token == JsonToken.START_ARRAY) {
            List<YamlNode> items = new ArrayList<>();
            while (parser.nextToken() != JsonToken.END_ARRAY) {
                items.add(node(parser, level + 1, DocumentField.itemPath(path, items.size())));
            }
            return YamlNode.Sequence.of(at, items);
        }
        MemberCollector members = new MemberCollector(path, problems);
        while (parser.nextToken() != JsonToken.END_OBJECT) {
            String key = parser.currentName();
            SourcePosition keyAt = at(parser);
            parser.nextToken();
            members.put(key, keyAt, node(parser, level + 1, DocumentField.keyPath(path, key)));
        }
        return members.toNode(at);
    }

    private SourcePosition at(JsonParser parser) {
        TokenStreamLocation location = parser.currentTokenLocation();
        return new SourcePosition(file, location.getLineNr(), location.getColumnNr());
    }
}
