package dev.mantle.cli.workflow;

import dev.mantle.cli.command.CommandContext;
import dev.mantle.cli.command.Subcommand;
import dev.mantle.cli.terminal.StyledLine;
import dev.mantle.cli.terminal.TerminalFormats;
import dev.mantle.cli.terminal.TextColor;
import dev.mantle.domain.value.Values;
import dev.mantle.domain.workflow.Change;
import dev.mantle.domain.workflow.Plan;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(description = "Show what apply would change.", footer = "  mantle plan workflow.yaml")
public final class PlanCommand implements Subcommand {
    @Mixin
    private WorkflowPaths files = new WorkflowPaths();

    @Override
    public int run(CommandContext context) {
        List<Plan> plans = files.checkThenConnect(context).plan(files.paths());
        plans.forEach(plan -> files.reportFurther(context, plan.warnings()));
        List<StyledLine> lines = new ArrayList<>();
        plans.forEach(plan -> lines.addAll(describe(plan)));
        if (plans.stream().anyMatch(Plan::addsVersion)) {
            lines.add(StyledLine.EMPTY);
            lines.add(StyledLine.of("Plan: " + summary(plans)));
        }
        context.result(
                Values.ordered(
                        "workflows", plans.stream().map(PlanCommand::view).toList()),
                lines);
        return SUCCESS;
    }

    private static List<StyledLine> describe(Plan plan) {
        if (plan.currentVersion() == null) {
            return List.of(StyledLine.of(TextColor.GOOD, "+ " + plan.name() + " (new)"));
        } else if (!plan.addsVersion()) {
            return List.of(StyledLine.of("No changes — " + plan.name() + " is at version " + plan.nextVersion()));
        }
        List<StyledLine> lines =
                new ArrayList<>(List.of(StyledLine.of(TextColor.CAUTION, "~ " + plan.name() + versions(plan))));
        for (Change change : plan.changes()) {
            TextColor tone = change.before() == null
                    ? TextColor.GOOD
                    : change.after() == null ? TextColor.BAD : TextColor.CAUTION;
            lines.add(StyledLine.of(tone, "  " + change));
        }
        if (plan.changes().isEmpty()) {
            lines.add(StyledLine.of("  only comments or layout differ"));
        }
        return lines;
    }

    private static String summary(List<Plan> plans) {
        long created =
                plans.stream().filter(plan -> plan.currentVersion() == null).count();
        List<Plan> updated = plans.stream()
                .filter(plan -> plan.currentVersion() != null && plan.addsVersion())
                .toList();
        StringJoiner parts = new StringJoiner(", ");
        if (created > 0) {
            parts.add(TerminalFormats.count(created, "workflow") + " to create");
        }
        if (!updated.isEmpty()) {
            parts.add(TerminalFormats.count(updated.size(), "workflow") + " to update"
                    + (updated.size() == 1 ? versions(updated.get(0)) : ""));
        }
        return parts.toString();
    }

    private static String versions(Plan plan) {
        return " (version " + plan.currentVersion() + " → " + plan.nextVersion() + ")";
    }

    private static Map<String, @Nullable Object> view(Plan plan) {
        Map<String, @Nullable Object> view = new LinkedHashMap<>();
        view.put("name", plan.name());
        view.put("action", plan.currentVersion() == null ? "create" : plan.addsVersion() ? "update" : "none");
        view.put("current_version", plan.currentVersion());
        view.put("next_version", plan.nextVersion());
        view.put(
                "changes",
                plan.changes().stream()
                        .map(change -> Values.ordered(
                                "path", change.path(), "before", change.before(), "after", change.after()))
                        .toList());
        view.put("warnings", ProblemView.of(plan.warnings()));
        return view;
    }
}
