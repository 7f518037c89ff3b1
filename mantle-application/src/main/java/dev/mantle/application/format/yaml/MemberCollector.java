package dev.mantle.application.format.yaml;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers the members of one map. A key that is written in it wins over a merged one, and an earlier merge over a later. */
final class MemberCollector {
    private final String path;
    private final ProblemCollector problems;
    private final Map<String, YamlNode.Member> members = new LinkedHashMap<>();
    private final Map<String, SourcePosition> written = new HashMap<>();

    MemberCollector(String path, ProblemCollector problems) {
        this.path = path;
        this.problems = problems;
    }

    void put(String key, SourcePosition at, YamlNode value) {
        SourcePosition first = written.putIfAbsent(key, at);
        if (first == null) {
            members.put(key, new YamlNode.Member(at, value));
        } else {
            problems.error(
                    at,
                    "duplicate key " + DocumentField.quote(key) + "; it is already on line " + first.line(),
                    DocumentField.keyPath(path, key));
        }
    }

    void merge(SourcePosition at, YamlNode source) {
        for (YamlNode node : source instanceof YamlNode.Sequence list ? list.items() : List.of(source)) {
            if (node instanceof YamlNode.Mapping map) {
                map.members().forEach(members::putIfAbsent);
            } else {
                problems.error(at, "the merge key << takes a map or a list of maps, such as <<: *defaults", path);
            }
        }
    }

    YamlNode toNode(SourcePosition at) {
        return YamlNode.Mapping.of(at, members);
    }
}
