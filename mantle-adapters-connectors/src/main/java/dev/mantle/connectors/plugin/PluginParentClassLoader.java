package dev.mantle.connectors.plugin;

import java.util.List;

/** Lets a plugin see only the JDK, Mantle's domain and SLF4J, so it can bring its own version of any other library. */
final class PluginParentClassLoader extends ClassLoader {
    private static final List<String> SHARED = List.of("dev.mantle.domain.", "org.slf4j.", "org.jspecify.");

    PluginParentClassLoader() {
        super(getPlatformClassLoader());
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        if (SHARED.stream().noneMatch(name::startsWith)) {
            throw new ClassNotFoundException(name);
        }
        return Class.forName(name, false, PluginParentClassLoader.class.getClassLoader());
    }
}
