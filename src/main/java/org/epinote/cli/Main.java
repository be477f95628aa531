package org.epinote.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import org.epinote.BadInputException;
import org.epinote.internal.Progress;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** Runs a subcommand: results on standard output, everything else on standard error, and exit code 2 for bad input. */
@Command(
        name = "epinote",
        description = "Epidemic models, fits and simulations. Results are printed as CSV.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        subcommands = {})
public final class Main {
    private static final int BAD_INPUT = 2;

    Main() {}

    public static void main(String[] args) {
        System.setProperty("java.awt.headless", "true");
        PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8);
        PrintWriter err = new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8);
        Progress.showWith(() -> new TerminalProgress(err));
        System.exit(run(new Main(), out, err, args));
    }

    static int run(Object command, PrintWriter out, PrintWriter err, String... args) {
        int code = new CommandLine(command)
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((e, given) -> refuse(
                        err,
                        e.getMessage() + ". See '"
                                + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'."))
                .setExecutionExceptionHandler((e, line, parsed) -> {
                    if (e instanceof BadInputException) {
                        return refuse(err, String.valueOf(e.getMessage()));
                    }
                    throw e;
                })
                .execute(args);
        out.flush();
        err.flush();
        return code;
    }

    private static int refuse(PrintWriter err, String cause) {
        err.println("epinote: " + cause.replaceAll("\\s*\\R\\s*", " "));
        return BAD_INPUT;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"epinote " + Main.class.getPackage().getImplementationVersion()};
        }
    }
}
