package dev.mantle.application.service;

import dev.mantle.domain.NotFoundException;
import dev.mantle.domain.workflow.Applied;
import dev.mantle.domain.workflow.GraphFormat;
import dev.mantle.domain.workflow.InvalidFileException;
import dev.mantle.domain.workflow.Plan;
import dev.mantle.domain.workflow.Validation;
import dev.mantle.domain.workflow.WorkflowVersion;
import java.nio.file.Path;
import java.util.List;

/**
 * Validates, stores and shows workflows.
 *
 * <p>Where a method takes a list of paths, each is a file or a folder. A folder stands for the {@code .yaml} and
 * {@code .yml} files below it, apart from tests, {@code mantle.yaml}, other tools' files, {@code templates} folders and
 * hidden ones. A
 * method that is given an invalid workflow throws {@link InvalidFileException}, unless it is there to validate; one
 * that is given an unknown name or version throws {@link NotFoundException}.
 */
public interface WorkflowService {
    /** Stores a file as a new version, unless the latest version has the same content. */
    Applied apply(Path file);

    /** Applies several workflows: all of them or, if one is invalid, none. */
    List<Applied> apply(List<Path> paths);

    /** Applies YAML text, which cannot name templates or other files. */
    Applied applyText(String yaml);

    /** Finds every problem in each file, without touching the database. */
    List<Validation> validate(List<Path> paths);

    /** Says what applying would change, and changes nothing. */
    List<Plan> plan(List<Path> paths);

    /** The latest version of each workflow, by name. */
    List<WorkflowVersion> list();

    /** A workflow's latest version. */
    WorkflowVersion get(String name);

    /** One version of a workflow. */
    WorkflowVersion get(String name, int version);

    /** A workflow's versions, newest first. */
    List<WorkflowVersion> versions(String name);

    /** Applies the content of the version before the latest as a new version. */
    Applied rollback(String name);

    /** Applies the content of that version as a new version. */
    Applied rollback(String name, int version);

    /** Draws the steps of a file. */
    String graph(Path file, GraphFormat format);

    /** Draws the steps of a workflow's latest version. */
    String graph(String name, GraphFormat format);

    /** A JSON Schema of the language and of this engine's actions, for editors. */
    String schema();

    /** The same service, acting under this name in the audit trail. */
    WorkflowService as(String actor);
}
