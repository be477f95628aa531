import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.epinote.BadInputException;
import org.epinote.fit.Fit;
import org.epinote.fit.Flag;
import org.epinote.fit.JointFit;
import org.epinote.model.Seird;

/** Fits every country's 2020 with the default joint fit, one after another on one thread. */
final class AllCountries {
    private AllCountries() {}

    public static void main(String[] args) {
        long started = System.nanoTime();
        List<Countries.Country> countries = Countries.read(Path.of(args[0]));
        long read = System.nanoTime();
        int fitted = 0;
        for (Countries.Country country : countries) {
            try {
                Fit fit = JointFit.of(Seird.closed(country.population()))
                        .fit(country.cases().between("2020-01-01", "2020-12-31"));
                if (!Arrays.stream(fit.r().values()).allMatch(Double::isFinite)
                        || !Double.isFinite(fit.sumOfSquares())) {
                    throw new IllegalStateException(country.cases().name() + " has a value that is not finite");
                }
                if (fit.flags().stream().anyMatch(flag -> flag.kind() == Flag.Kind.NOT_CONVERGED)) {
                    System.out.println(
                            "flagged as not converged: " + country.cases().name());
                }
                fitted++;
            } catch (BadInputException e) {
                System.out.println("refused, " + country.cases().name() + ": " + e.getMessage());
            }
        }
        System.out.printf(
                Locale.ROOT,
                "%d of %d countries fitted: %.1f s to read, %.1f s to fit%n",
                fitted,
                countries.size(),
                (read - started) / 1e9,
                (System.nanoTime() - read) / 1e9);
    }
}
