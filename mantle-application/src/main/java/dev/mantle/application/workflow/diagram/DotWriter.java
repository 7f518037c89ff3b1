package dev.mantle.application.workflow.diagram;

import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Writes a diagram for Graphviz. */
final class DotWriter {
    private DotWriter() {}

    static String write(String name, List<WorkflowDiagram.Box> boxes, List<WorkflowDiagram.Arrow> arrows) {
        StringBuilder out =
                new StringBuilder("digraph " + label(List.of(name)) + " {\n  compound=true;\n  node [shape=box];\n");
        boxes.forEach(box -> write(box, "  ", out));
        arrows.forEach(arrow -> write(arrow, out));
        return out.append("}\n").toString();
    }

    private static void write(WorkflowDiagram.Box box, String indent, StringBuilder out) {
        if (box.members().isEmpty()) {
            out.append(indent + box.id() + " [label=" + label(box.label()) + "];\n");
            return;
        }
        out.append(indent + "subgraph cluster_" + box.id() + " {\n" + indent + "  label=" + label(box.label()) + ";\n");
        box.members().forEach(member -> write(member, indent + "  ", out));
        out.append(indent).append("}\n");
    }

    /** An edge cannot end at a cluster, so it goes to a node inside and is cut off at the border. */
    private static void write(WorkflowDiagram.Arrow arrow, StringBuilder out) {
        StringJoiner attributes = new StringJoiner(", ", " [", "]").setEmptyValue("");
        boolean apart = !arrow.from().id().equals(arrow.to().id());
        if (apart && !arrow.from().members().isEmpty()) {
            attributes.add("ltail=cluster_" + arrow.from().id());
        }
        if (apart && !arrow.to().members().isEmpty()) {
            attributes.add("lhead=cluster_" + arrow.to().id());
        }
        if (!arrow.label().isEmpty()) {
            attributes.add("style=dashed").add("label=" + label(List.of(arrow.label())));
        }
        out.append("  " + nodeIn(arrow.from(), true) + " -> " + nodeIn(arrow.to(), false) + attributes + ";\n");
    }

    private static String nodeIn(WorkflowDiagram.Box box, boolean last) {
        List<WorkflowDiagram.Box> members = box.members();
        return members.isEmpty() ? box.id() : nodeIn(members.get(last ? members.size() - 1 : 0), last);
    }

    private static String label(List<String> lines) {
        return lines.stream()
                .map(line -> line.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;"))
                .collect(Collectors.joining("\\n", "\"", "\""));
    }
}
