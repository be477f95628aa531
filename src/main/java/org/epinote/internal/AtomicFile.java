package org.epinote.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.SYNC;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import org.epinote.BadInputException;

/** Writes a file whole or not at all, so that a failed save keeps what was there. */
public final class AtomicFile {
    private AtomicFile() {}

    public static void write(Path file, String text) {
        write(file, text.getBytes(UTF_8));
    }

    public static void write(Path file, byte[] bytes) {
        Path target = file.toAbsolutePath();
        Path folder = target.getParent();
        if (folder == null || Files.isDirectory(target)) {
            throw new BadInputException("Cannot write " + file + ": it is a folder. Give a file name.");
        }
        Require.that(
                Files.isDirectory(folder), "Cannot write %s: there is no folder %s. Create it first.", file, folder);
        Path draft = folder.resolve(".epinote-" + UUID.randomUUID() + ".tmp");
        try {
            try {
                Files.write(draft, bytes, CREATE_NEW, SYNC);
                Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw new BadInputException(
                    "Cannot write " + file + ": " + e.getMessage() + ". Check the folder's permissions and free space.",
                    e);
        }
    }
}
