package org.epinote.cli;

import org.epinote.model.Model;
import org.epinote.model.Parameter;
import org.epinote.model.Seird;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The base of the subcommands that fit the SEIRD model to a case file. */
abstract class ModelCommand extends CaseCommand {
    @Option(names = "--population", required = true, paramLabel = "N", description = "The region's population.")
    double population;

    @Option(names = "--window", paramLabel = "K", description = "Days in a window. Default: 7.")
    int window = 7;

    @Option(names = "--incubation-days", paramLabel = "DAYS", description = "Default: 5.1.")
    @Nullable
    Double incubationDays;

    @Option(names = "--recovery-days", paramLabel = "DAYS", description = "Days to recovery or death. Default: 18.8.")
    @Nullable
    Double recoveryDays;

    @Option(
            names = "--fatality",
            paramLabel = "SHARE",
            description = "Used where there are only deaths or only cases. Default: 0.0162.")
    @Nullable
    Double fatality;

    @Option(names = "--seed", paramLabel = "S", description = "The seed of the random draws. Default: 1.")
    long seed = 1;

    final Model model() {
        Model model = Seird.closed(population);
        model = incubationDays == null ? model : model.set(Parameter.INCUBATION_DAYS, incubationDays);
        model = recoveryDays == null
                ? model
                : model.set(Parameter.RECOVERY_DAYS, recoveryDays).set(Parameter.DEATH_DAYS, recoveryDays);
        return fatality == null ? model : model.set(Parameter.FATALITY, fatality);
    }
}
