package dev.mantle.application.workflow.plan;

import static java.util.Objects.requireNonNull;

import dev.mantle.application.format.yaml.DocumentField;
import dev.mantle.application.format.yaml.DocumentLoader;
import dev.mantle.application.format.yaml.ProblemCollector;
import dev.mantle.application.format.yaml.YamlNode;
import dev.mantle.domain.definition.WorkflowSource;
import dev.mantle.domain.value.Json;
import dev.mantle.domain.value.Text;
import dev.mantle.domain.workflow.Change;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Compares what two sources mean, so comments and layout make no difference. */
public final class SourceDiff {
    private static final String TEMPLATES = "templates/";

    private final List<Change> changes = new ArrayList<>();
    private final DiffExcerpts excerpts;

    private SourceDiff(Json json) {
        this.excerpts = new DiffExcerpts(json);
    }

    /** The changes in the workflow file, then those in the files that it names. */
    public static List<Change> between(WorkflowSource before, WorkflowSource after, Json json) {
        SourceDiff diff = new SourceDiff(json);
        diff.compare("", parse(before.text()), parse(after.text()));
        Set<String> keys = new TreeSet<>(before.files().keySet());
        keys.addAll(after.files().keySet());
        keys.forEach(key ->
                diff.compareFile(key, before.files().get(key), after.files().get(key)));
        return List.copyOf(diff.changes);
    }

    private static DocumentField parse(String text) {
        return DocumentLoader.definition("workflow", text, new ProblemCollector());
    }

    private void compareFile(String key, @Nullable String before, @Nullable String after) {
        String name = key.startsWith(TEMPLATES) ? key : key.replaceFirst("^[^:]*:([^:]*):", "$1 ");
        if (before == null || after == null) {
            changes.add(new Change(name, length(before), length(after)));
        } else if (key.startsWith(TEMPLATES)) {
            compare(name + " ", parse(before), parse(after));
        } else if (!before.equals(after)) {
            changes.add(excerpts.ofTexts(name, before, after));
        }
    }

    private static @Nullable String length(@Nullable String text) {
        return text == null ? null : Text.bytes(Text.utf8Length(text));
    }

    private void compare(String file, @Nullable DocumentField before, @Nullable DocumentField after) {
        String path = file + (after == null ? requireNonNull(before) : after).path();
        if (before == null || after == null) {
            changes.add(new Change(
                    path,
                    before == null ? null : excerpts.of(before.node()),
                    after == null ? null : excerpts.of(after.node())));
        } else if (before.node() instanceof YamlNode.Mapping && after.node() instanceof YamlNode.Mapping) {
            compareMembers(file, before.entries(), after.entries());
        } else if (before.node() instanceof YamlNode.Sequence && after.node() instanceof YamlNode.Sequence) {
            compareLists(file, before, after);
        } else if (before.isPresent() || after.isPresent()) {
            excerpts.ofValues(path, before.node(), after.node()).ifPresent(changes::add);
        }
    }

    private void compareMembers(String file, Map<String, DocumentField> before, Map<String, DocumentField> after) {
        before.forEach((key, field) -> {
            if (!after.containsKey(key)) {
                compare(file, field, null);
            }
        });
        after.forEach((key, field) -> compare(file, before.get(key), field));
    }

    private void compareLists(String file, DocumentField before, DocumentField after) {
        List<DocumentField> olds = before.items();
        List<DocumentField> news = after.items();
        Map<String, DocumentField> oldNames = byName(olds);
        Map<String, DocumentField> newNames = byName(news);
        if (oldNames.size() < olds.size() || newNames.size() < news.size()) {
            for (int i = 0; i < Math.max(olds.size(), news.size()); i++) {
                compare(file, i < olds.size() ? olds.get(i) : null, i < news.size() ? news.get(i) : null);
            }
            return;
        }
        String oldOrder = sharedNames(oldNames, newNames);
        String newOrder = sharedNames(newNames, oldNames);
        if (!oldOrder.equals(newOrder)) {
            changes.add(excerpts.ofTexts(file + after.path() + " (order)", oldOrder, newOrder));
        }
        oldNames.forEach((name, field) -> {
            if (!newNames.containsKey(name)) {
                changes.add(new Change(file + field.path(), name, null));
            }
        });
        newNames.forEach((name, field) -> {
            if (oldNames.containsKey(name)) {
                compare(file, oldNames.get(name), field);
            } else {
                changes.add(new Change(file + field.path(), null, name));
            }
        });
    }

    private static String sharedNames(Map<String, DocumentField> ordered, Map<String, DocumentField> other) {
        return ordered.keySet().stream().filter(other::containsKey).collect(Collectors.joining(", "));
    }

    /** Steps, and other items that have a name that a step could have. */
    private static Map<String, DocumentField> byName(List<DocumentField> items) {
        Map<String, DocumentField> named = new LinkedHashMap<>();
        for (DocumentField item : items) {
            DocumentField name =
                    item.node() instanceof YamlNode.Mapping ? item.entries().get("name") : null;
            if (name != null && name.spelledValue() instanceof String text && text.matches("[\\w-]+")) {
                named.put(text, item);
            }
        }
        return named;
    }
}
