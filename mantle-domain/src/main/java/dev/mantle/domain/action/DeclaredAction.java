package dev.mantle.domain.action;

/** An action that carries its own name and declaration, as those in the jar of a plugin must. */
public interface DeclaredAction extends Action {
    /** Called once, when the engine starts. It should load nothing heavy. */
    ActionDeclaration declaration();
}
