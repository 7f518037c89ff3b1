package dev.mantle.domain.action;

import dev.mantle.domain.Internal;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A text with placeholders, as validation sees it before any of them is evaluated.
 *
 * @param source the text as it was written
 * @param fragments its pieces, with every placeholder empty
 */
@Internal
public record TemplateOutline(String source, List<Fragment> fragments) {
    /** Whether a placeholder without {@code raw()} is in it. */
    public boolean hasData() {
        return fragments.stream().anyMatch(Fragment::data);
    }

    /** The literal text, with the marker in place of each such placeholder. */
    public String withMarker(char marker) {
        return fragments.stream()
                .map(piece -> piece.data() ? String.valueOf(marker) : piece.text())
                .collect(Collectors.joining());
    }
}
