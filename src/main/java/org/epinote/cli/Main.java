package org.epinote.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import org.epinote.BadInputException;
import org.epinote.internal.Progress;
import org.epinote.series.CaseReader;
import org.epinote.series.Measure;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** Runs a subcommand: results on standard output, everything else on standard error, and exit code 2 for bad input. */
@Command(
        name = "epinote",
        description = "Epidemic models, fits and simulations. Results are printed as CSV.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        versionProvider = Main.Version.class,
        subcommands = {
            ReadCommand.class,
            RtCommand.class,
            FitCommand.class,
            ForecastCommand.class,
            BacktestCommand.class,
            SimulateCommand.class,
            DashboardCommand.class,
            ReproduceCommand.class
        })
public final class Main {
    private static final int BAD_INPUT = 2;

    Main() {}

    public static void main(String[] args) {
        System.setProperty("java.awt.headless", "true");
        PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8);
        PrintWriter err = new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8);
        Progress.showWith(() -> new TerminalProgress(err));
        System.exit(run(out, err, args));
    }

    static int run(PrintWriter out, PrintWriter err, String... args) {
        int code = new CommandLine(new Main())
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .registerConverter(CaseReader.DateOrder.class, text -> choose(text, CaseReader.DateOrder.values()))
                .registerConverter(CaseReader.Counting.class, text -> choose(text, CaseReader.Counting.values()))
                .registerConverter(CaseReader.Duplicates.class, text -> choose(text, CaseReader.Duplicates.values()))
                .registerConverter(Measure.class, text -> choose(text, Measure.values()))
                .setParameterExceptionHandler((e, given) -> refuse(
                        err,
                        e.getMessage() + ". See '"
                                + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'."))
                .setExecutionExceptionHandler((e, line, parsed) -> {
                    if (e instanceof BadInputException) {
                        return refuse(err, String.valueOf(e.getMessage()));
                    }
                    if (e instanceof CancellationException) {
                        return 1;
                    }
                    throw e;
                })
                .execute(args);
        out.flush();
        err.flush();
        return code;
    }

    /** Constants are spelt in lower case with hyphens. */
    private static <T extends Enum<T>> T choose(String text, T[] values) {
        List<String> names = Arrays.stream(values)
                .map(value -> value.name().toLowerCase(Locale.ROOT).replace('_', '-'))
                .toList();
        int index = names.indexOf(text.toLowerCase(Locale.ROOT).replace('_', '-'));
        if (index < 0) {
            throw new CommandLine.TypeConversionException("'" + text + "' is none of " + String.join(", ", names));
        }
        return values[index];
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
