package org.epinote;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;

/** Other people's files, which are never committed. A test that asks for one is skipped where they are absent. */
public final class Outside {
    private Outside() {}

    /** Returns a file under the folder named by the system property {@code epinote.outside}. */
    public static Path file(String name) {
        String folder = System.getProperty("epinote.outside", "");
        assumeTrue(!folder.isEmpty(), "Skipped: set -Depinote.outside=FOLDER to test against " + name);
        return Path.of(folder).resolve(name);
    }
}
