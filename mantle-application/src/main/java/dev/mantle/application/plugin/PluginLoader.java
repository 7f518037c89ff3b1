package dev.mantle.application.plugin;

import dev.mantle.domain.MantleException;
import java.nio.file.Path;

public interface PluginLoader {
    String MANIFEST_SUFFIX = ".plugin.yaml";

    /** Throws a {@link MantleException} that says why the plugin is broken. The manifest may not exist. */
    LoadedPlugin load(String name, Path file, Path manifest);
}
