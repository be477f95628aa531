package org.epinote.cli;

import org.epinote.fit.Forecaster;
import org.epinote.series.CaseSeries;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "forecast", description = "Print quantiles of new cases and deaths for the weeks after the data.")
class ForecastCommand extends ModelCommand {
    @Option(names = "--weeks", paramLabel = "W", description = "Weeks ahead. Default: 4.")
    int weeks = 4;

    final Forecaster forecaster() {
        return Forecaster.of(model()).windowDays(window).weeksAhead(weeks).seed(seed);
    }

    @Override
    void run(CaseSeries cases) {
        print(forecaster().forecast(cases));
    }
}
