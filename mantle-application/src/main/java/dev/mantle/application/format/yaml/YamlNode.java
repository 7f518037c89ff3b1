package dev.mantle.application.format.yaml;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A part of a document, with its aliases and merge keys resolved. */
public sealed interface YamlNode {
    SourcePosition position();

    /** The {@linkplain dev.mantle.domain.value.Values value} that it stands for. */
    @Nullable
    Object value();

    /** Its approximate size in memory with all aliases expanded. */
    long weight();

    /** The levels of lists and maps in it. */
    int height();

    /** A scalar, with the text that it was written as. */
    record Scalar(
            SourcePosition position,
            String spelling,
            @Nullable Object value) implements YamlNode {
        @Override
        public long weight() {
            return 16L + spelling.length();
        }

        @Override
        public int height() {
            return 0;
        }
    }

    record Sequence(SourcePosition position, List<YamlNode> items, long weight, int height) implements YamlNode {
        static Sequence of(SourcePosition position, List<YamlNode> items) {
            return new Sequence(position, items, weightOf(items), heightOf(items));
        }

        @Override
        public Object value() {
            List<@Nullable Object> values = new ArrayList<>();
            items.forEach(item -> values.add(item.value()));
            return Collections.unmodifiableList(values);
        }
    }

    record Mapping(SourcePosition position, Map<String, Member> members, long weight, int height) implements YamlNode {
        static Mapping of(SourcePosition position, Map<String, Member> members) {
            List<YamlNode> nodes = members.values().stream().map(Member::node).toList();
            long keys = members.keySet().stream().mapToLong(String::length).sum();
            return new Mapping(position, members, keys + weightOf(nodes), heightOf(nodes));
        }

        @Override
        public Object value() {
            Map<String, @Nullable Object> values = new LinkedHashMap<>();
            members.forEach((key, member) -> values.put(key, member.node().value()));
            return Collections.unmodifiableMap(values);
        }
    }

    /** A value in a map, and where its key stands. */
    record Member(SourcePosition key, YamlNode node) {}

    private static long weightOf(List<YamlNode> nodes) {
        return 16 + nodes.stream().mapToLong(YamlNode::weight).sum();
    }

    private static int heightOf(List<YamlNode> nodes) {
        return 1 + nodes.stream().mapToInt(YamlNode::height).max().orElse(0);
    }
}
