package dev.mantle.http.console.svg;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Sorts steps into layers, each step in the first below all that it waits for. */
final class LayerAssignment {
    private final IntFunction<List<Integer>> waitsFor;
    private final List<List<Integer>> layers = new ArrayList<>();
    private final List<BitSet> upstream = new ArrayList<>();

    LayerAssignment(int size, IntFunction<List<Integer>> waitsFor) {
        this.waitsFor = waitsFor;
        IntStream.range(0, size).forEach(step -> upstream.add(new BitSet()));
        BitSet placed = new BitSet();
        while (placed.cardinality() < size) {
            List<Integer> layer = IntStream.range(0, size)
                    .filter(step ->
                            !placed.get(step) && waitsFor.apply(step).stream().allMatch(placed::get))
                    .boxed()
                    .toList();
            if (layer.isEmpty()) {
                throw new IllegalArgumentException("the steps wait for each other in a cycle");
            }
            for (int step : layer) {
                placed.set(step);
                for (int above : waitsFor.apply(step)) {
                    upstream.get(step).set(above);
                    upstream.get(step).or(upstream.get(above));
                }
            }
            layers.add(layer);
        }
    }

    List<List<Integer>> layers() {
        return layers;
    }

    /** Those that the step waits for, and not also through another. */
    List<Integer> directlyAbove(int step) {
        BitSet implied = new BitSet();
        waitsFor.apply(step).forEach(above -> implied.or(upstream.get(above)));
        return waitsFor.apply(step).stream()
                .filter(above -> !implied.get(above))
                .toList();
    }
}
