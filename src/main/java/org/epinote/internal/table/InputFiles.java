package org.epinote.internal.table;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import org.epinote.BadInputException;
import org.epinote.internal.Require;

/** Opens users' files, with errors that say what to do. */
public final class InputFiles {
    private InputFiles() {}

    public static Path path(String name) {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw new BadInputException(
                    Words.quote(name)
                            + " is not a file name this system can use. Rename the file, or set a UTF-8 locale.",
                    e);
        }
    }

    /** Reads a text file of at most so many bytes. */
    public static String text(Path file, int mostBytes) {
        try (InputStream in = open(file, mostBytes)) {
            byte[] content = in.readNBytes(mostBytes + 1);
            if (content.length > mostBytes) {
                throw tooLarge(file.toString(), mostBytes);
            }
            return TextDecoder.decode(file.toString(), content);
        } catch (IOException e) {
            throw unreadable(file.toString(), e);
        }
    }

    public static InputStream open(Path file, long mostBytes) throws IOException {
        Require.that(
                Files.exists(file),
                "There is no file %s. Check the name and the folder.",
                file.toAbsolutePath().normalize());
        Require.that(!Files.isDirectory(file), "%s is a folder. Name a file in it.", file);
        if (Files.size(file) > mostBytes) {
            throw tooLarge(file.toString(), mostBytes);
        }
        return new FileInputStream(file.toFile());
    }

    static BadInputException tooLarge(String name, long mostBytes) {
        return new BadInputException(String.format(
                Locale.ROOT,
                "%s is over the limit of %,d MB. Split it, or keep only what you need.",
                name,
                mostBytes >> 20));
    }

    static BadInputException unreadable(String name, Exception cause) {
        return new BadInputException(
                "Cannot read " + name + ": " + cause.getMessage()
                        + ". Check that it is whole and that you may open it.",
                cause);
    }
}
