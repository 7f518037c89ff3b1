package dev.mantle.cli.terminal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Rows in aligned columns. */
public final class TextTable {
    private static final int GAP = 2;

    private final List<List<StyledLine>> rows = new ArrayList<>();

    /** With no headings there is no row for them. */
    public TextTable(String... headings) {
        if (headings.length > 0) {
            row((Object[]) headings);
        }
    }

    /** A cell is a {@link StyledLine} or is shown as its text. */
    public TextTable row(Object... cells) {
        rows.add(Stream.of(cells)
                .map(cell -> cell instanceof StyledLine line ? line : StyledLine.of(cell.toString()))
                .toList());
        return this;
    }

    public List<StyledLine> lines() {
        int[] widths = new int[rows.stream().mapToInt(List::size).max().orElse(0)];
        for (List<StyledLine> row : rows) {
            for (int i = 0; i < row.size(); i++) {
                widths[i] = Math.max(widths[i], row.get(i).width());
            }
        }
        return rows.stream().map(row -> join(row, widths)).toList();
    }

    private static StyledLine join(List<StyledLine> row, int[] widths) {
        StyledLine line = StyledLine.EMPTY;
        int start = 0;
        for (int i = 0; i < row.size(); i++) {
            if (row.get(i).width() > 0) {
                line = line.then(" ".repeat(start - line.width())).then(row.get(i));
            }
            start += widths[i] + GAP;
        }
        return line;
    }
}
