package dev.mantle.application.workflow.diagram;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Writes a diagram as a Mermaid flowchart. */
final class MermaidWriter {
    private static final Pattern SPECIAL = Pattern.compile("[\"#$%&*;<>\\\\`{|}~:]");

    private MermaidWriter() {}

    static String write(List<WorkflowDiagram.Box> boxes, List<WorkflowDiagram.Arrow> arrows) {
        StringBuilder out = new StringBuilder("flowchart TD\n");
        boxes.forEach(box -> write(box, "  ", out));
        for (WorkflowDiagram.Arrow arrow : arrows) {
            String line = arrow.label().isEmpty() ? "-->" : "-.->|" + label(List.of(arrow.label()), "") + "|";
            out.append(
                    "  %s %s %s\n".formatted(arrow.from().id(), line, arrow.to().id()));
        }
        return out.toString();
    }

    private static void write(WorkflowDiagram.Box box, String indent, StringBuilder out) {
        if (box.members().isEmpty()) {
            out.append(indent + box.id() + "[" + label(box.label(), "<br>") + "]\n");
            return;
        }
        out.append(indent + "subgraph " + box.id() + "[" + label(box.label(), " · ") + "]\n");
        box.members().forEach(member -> write(member, indent + "  ", out));
        out.append(indent).append("end\n");
    }

    /** Whatever Mermaid could read as syntax, HTML, Markdown or an icon becomes an entity code. */
    private static String label(List<String> lines, String between) {
        return lines.stream()
                .map(line -> SPECIAL.matcher(line)
                        .replaceAll(found -> "#" + found.group().codePointAt(0) + ";"))
                .collect(Collectors.joining(between, "\"", "\""));
    }
}
