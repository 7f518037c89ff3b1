package dev.mantle.application.format.yaml;

import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds files below a folder, leaving out hidden folders and those of templates. */
public final class FileFinder {
    private FileFinder() {}

    /**
     * The files whose names match, in order.
     *
     * @param shown the folder as the user wrote it, with which the results start
     */
    public static List<Path> filesBelow(Path folder, Path shown, Pattern names) {
        Finder finder = new Finder(folder, names);
        try {
            Files.walkFileTree(folder, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, finder);
        } catch (IOException e) {
            throw new ProblemCollector()
                    .fatal(SourcePosition.of(shown.toString()), "cannot list the folder " + e.getMessage(), "");
        }
        return finder.found.stream().sorted().map(shown::resolve).toList();
    }

    private static final class Finder extends SimpleFileVisitor<Path> {
        private final Path root;
        private final Pattern names;
        private final List<Path> found = new ArrayList<>();

        Finder(Path root, Pattern names) {
            this.names = names;
            this.root = root;
        }

        @Override
        public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            return isSkipped(folder) ? FileVisitResult.SKIP_SUBTREE : FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (names.matcher(String.valueOf(file.getFileName())).matches()) {
                found.add(file.subpath(root.getNameCount(), file.getNameCount()));
            }
            return FileVisitResult.CONTINUE;
        }

        @Override
        public FileVisitResult visitFileFailed(Path path, IOException e) throws IOException {
            return e instanceof FileSystemLoopException || isSkipped(path)
                    ? FileVisitResult.CONTINUE
                    : super.visitFileFailed(path, e);
        }

        private boolean isSkipped(Path folder) {
            String name = String.valueOf(folder.getFileName());
            return !folder.equals(root) && (name.startsWith(".") || name.equals("templates"));
        }
    }
}
