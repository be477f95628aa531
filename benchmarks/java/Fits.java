import static org.epinote.model.Parameter.DEATH_DAYS;
import static org.epinote.model.Parameter.INCUBATION_DAYS;
import static org.epinote.model.Parameter.RECOVERY_DAYS;
import static org.epinote.model.Parameter.TRANSMISSION;

import java.util.stream.IntStream;
import org.epinote.fit.Fit;
import org.epinote.fit.JointFit;
import org.epinote.fit.WindowedFit;
import org.epinote.model.Compartment;
import org.epinote.model.Model;
import org.epinote.model.Seird;
import org.epinote.papers.Study;
import org.epinote.series.CaseSeries;
import org.epinote.series.Measure;

/** The PeerJ paper's Simulation 2, and the bootstrap of the Kazakhstan series. */
final class Fits {
    private Fits() {}

    public static void main(String[] args) {
        CaseSeries all = Study.PEERJ.cases();
        CaseSeries study = all.between("2020-03-13", "2020-06-28");
        Model model = Seird.closed(18.8e6);
        // First, and once: a user's bootstrap meets cold code.
        Fit joint = JointFit.of(model).fit(study);
        Clock.report("bootstrap", Clock.once(() -> joint.bootstrap(200, 1)));
        Fit longer = JointFit.of(model).fit(all);
        Clock.report("bootstrap-all", Clock.once(() -> longer.bootstrap(200, 1)));

        CaseSeries weeks = study.smoothed(Measure.ACTIVE, 7).between("2020-03-13", "2020-06-26");
        WindowedFit settings = WindowedFit.of(model.start(Compartment.E, 40).start(Compartment.I, 2))
                .free(TRANSMISSION, 0.01, 1)
                .free(INCUBATION_DAYS, 2, 14)
                .free(RECOVERY_DAYS, 1, 60)
                .free(DEATH_DAYS, 1, 60);
        Clock.report("seconds", Clock.seconds(() -> IntStream.range(0, 20).forEach(i -> settings.fit(weeks))) / 20);
        Clock.report("cost", settings.fit(weeks).sumOfSquares());
    }
}
