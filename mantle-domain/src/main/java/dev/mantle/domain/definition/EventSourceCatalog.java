package dev.mantle.domain.definition;

import dev.mantle.domain.trigger.SourceDeclaration;
import java.util.List;
import java.util.Optional;

/** The types of trigger that this node has. */
public interface EventSourceCatalog {
    Optional<SourceDeclaration> find(String type);

    /** In the order of their types. */
    List<SourceDeclaration> all();
}
