package dev.mantle.application.plugin;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** A file that stands for a plugin: {@code acme}, {@code acme.py}, {@code acme.jar} and {@code acme-1.2.jar} all name acme. */
record PluginFile(Path path) {
    private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9_-]*");
    private static final Pattern NO_PLUGIN = Pattern.compile("(?is)\\..*|.*(~|\\.(md|txt|ya?ml|json|bak))");

    boolean mayBePlugin() {
        return !NO_PLUGIN.matcher(fileName()).matches() && !Files.isDirectory(path);
    }

    String fileName() {
        return String.valueOf(path.getFileName());
    }

    String name() {
        return fileName().replaceFirst(isJar() ? "(?i)(-\\d+\\..*)?\\.jar$" : "\\.[^.]*$", "");
    }

    boolean hasValidName() {
        return NAME.matcher(name()).matches();
    }

    boolean isJar() {
        return fileName().toLowerCase(Locale.ROOT).endsWith(".jar");
    }

    Path manifest() {
        return path.resolveSibling(name() + PluginLoader.MANIFEST_SUFFIX);
    }

    /** A fingerprint that changes when the plugin's file or manifest does. A jar has no manifest beside it. */
    List<Object> stamp() {
        File file = path.toFile();
        File manifest = manifest().toFile();
        return List.of(
                path,
                file.lastModified(),
                file.length(),
                file.canExecute(),
                manifest.lastModified(),
                manifest.length());
    }
}
