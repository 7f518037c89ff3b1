package dev.mantle.domain.definition;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * The dependency graph (DAG) of one list of steps. A step depends on a sibling when anything inside it mentions that
 * sibling or anything inside the sibling. Steps are identified by their position in the list.
 */
public final class StepGraph {
    private final List<Step> steps;
    private final List<List<Integer>> waitsFor = new ArrayList<>();
    private final List<List<Integer>> awaitedBy = new ArrayList<>();

    public StepGraph(List<Step> steps) {
        this.steps = List.copyOf(steps);
        Map<String, Integer> holders = new HashMap<>();
        for (int i = 0; i < steps.size(); i++) {
            for (String name : steps.get(i).visibleNames().toList()) {
                holders.put(name, i);
            }
            awaitedBy.add(new ArrayList<>());
        }
        for (int i = 0; i < steps.size(); i++) {
            Set<Integer> awaited = new TreeSet<>();
            mentionsWithin(steps.get(i))
                    .map(holders::get)
                    .filter(Objects::nonNull)
                    .forEach(awaited::add);
            awaited.remove(i);
            waitsFor.add(List.copyOf(awaited));
            for (int other : awaited) {
                awaitedBy.get(other).add(i);
            }
        }
    }

    public List<Step> steps() {
        return steps;
    }

    public List<Integer> waitsFor(int step) {
        return waitsFor.get(step);
    }

    public List<Integer> awaitedBy(int step) {
        return Collections.unmodifiableList(awaitedBy.get(step));
    }

    /** Every step that this one waits for, directly or through others, in the list's order. */
    public List<Step> upstreamOf(int step) {
        return reachable(step, waitsFor);
    }

    /** Every step that waits for this one, directly or through others, in the list's order. */
    public List<Step> downstreamOf(int step) {
        return reachable(step, awaitedBy);
    }

    /**
     * Cycles between steps, each as its steps in waiting order with the first repeated at the end. No step is in two of
     * them. A step that waits for itself is not among them, since that depends on where it mentions itself.
     */
    public List<List<Step>> cycles() {
        List<List<Step>> cycles = new ArrayList<>();
        BitSet done = new BitSet();
        for (int start = 0; start < steps.size(); start++) {
            List<Integer> trail = new ArrayList<>(List.of(start));
            while (!trail.isEmpty() && !done.get(start)) {
                int last = trail.get(trail.size() - 1);
                int next = waitsFor(last).stream()
                        .filter(step -> !done.get(step))
                        .findFirst()
                        .orElse(-1);
                int repeated = trail.indexOf(next);
                if (next < 0) {
                    done.set(trail.remove(trail.size() - 1));
                } else if (repeated < 0) {
                    trail.add(next);
                } else {
                    List<Integer> cycle = trail.subList(repeated, trail.size());
                    cycles.add(Stream.concat(cycle.stream(), Stream.of(next))
                            .map(steps::get)
                            .toList());
                    cycle.forEach(done::set);
                    cycle.clear();
                }
            }
        }
        return cycles;
    }

    private List<Step> reachable(int start, List<List<Integer>> edges) {
        BitSet seen = new BitSet();
        Deque<Integer> open = new ArrayDeque<>(edges.get(start));
        while (!open.isEmpty()) {
            int step = open.pop();
            if (!seen.get(step)) {
                seen.set(step);
                open.addAll(edges.get(step));
            }
        }
        return seen.stream().mapToObj(steps::get).toList();
    }

    private static Stream<String> mentionsWithin(Step step) {
        return Stream.concat(step.mentions().stream(), step.children().flatMap(StepGraph::mentionsWithin));
    }
}
