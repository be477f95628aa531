package org.epinote.cli;

import java.util.List;
import org.epinote.fit.Fit;
import org.epinote.fit.JointFit;
import org.epinote.fit.WindowedFit;
import org.epinote.internal.Names;
import org.epinote.series.CaseSeries;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "fit", description = "Fit the SEIRD model, and print R and the parameters of each window.")
final class FitCommand extends ModelCommand {
    @Option(
            names = "--method",
            paramLabel = "joint|greedy",
            description = "All windows at once (default), or one by one as in the papers.")
    String method = "joint";

    @Option(
            names = "--bootstrap",
            paramLabel = "N",
            description = "Add 95%% intervals from this many refits, such as 200.")
    int refits;

    @Override
    void run(CaseSeries cases) {
        Fit fit = Names.choose("method", method, List.of("joint", "greedy")).equals("joint")
                ? JointFit.of(model()).windowDays(window).fit(cases)
                : WindowedFit.of(model()).windowDays(window).fit(cases);
        print(refits == 0 ? fit : fit.bootstrap(refits, seed));
    }
}
