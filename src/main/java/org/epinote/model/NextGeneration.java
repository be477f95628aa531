package org.epinote.model;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.epinote.internal.Require;

/** The next-generation matrix F V⁻¹ (van den Driessche and Watmough 2002), at the rates now in force. */
final class NextGeneration {
    private final Equations equations;
    private final List<Integer> susceptible;
    private final List<Integer> infected;
    private final double[] start;

    NextGeneration(Model model, Equations equations) {
        this.equations = equations;
        start = equations.startOf(model);
        susceptible =
                infections().map(f -> equations.from[f]).distinct().boxed().toList();
        // The infected lie on a path from being infected to infecting.
        Set<Integer> reached = spread(infections().map(f -> equations.to[f]), equations.from, equations.to);
        reached.retainAll(spread(infections().map(f -> equations.driver[f]), equations.to, equations.from));
        infected = List.copyOf(reached);
    }

    /** The reproduction number with nobody immune. */
    double radius() {
        return radius(diseaseFree());
    }

    /** The reproduction number among the susceptible people of a state. */
    double radius(double[] state) {
        int size = infected.size();
        if (size == 0) {
            return 0;
        }
        RealMatrix fresh = new Array2DRowRealMatrix(size, size);
        infections()
                .filter(f -> infected.contains(equations.to[f]) && infected.contains(equations.driver[f]))
                .forEach(f -> fresh.addToEntry(
                        infected.indexOf(equations.to[f]),
                        infected.indexOf(equations.driver[f]),
                        equations.rates[f] * state[equations.from[f]]));
        DecompositionSolver leaving = new LUDecomposition(departures(infected)).getSolver();
        Require.that(
                leaving.isNonSingular(),
                "R0 is infinite, because some infected people never stop being infectious. Add a flow that takes them out.");
        RealMatrix next = fresh.multiply(leaving.getInverse());
        // Rows of compartments that nobody is infected into are zero, and only add eigenvalues of zero.
        int[] entered = IntStream.range(0, size)
                .filter(row -> next.getRowVector(row).getLInfNorm() > 0)
                .toArray();
        if (entered.length <= 1) {
            return entered.length == 0 ? 0 : next.getEntry(entered[0], entered[0]);
        }
        return Arrays.stream(new EigenDecomposition(next.getSubMatrix(entered, entered)).getRealEigenvalues())
                .max()
                .orElseThrow();
    }

    /** With births, the balance of births and deaths. Without, each group's people spread over its susceptible states. */
    private double[] diseaseFree() {
        double[] state = new double[equations.size];
        RealVector births = new ArrayRealVector(susceptible.size());
        others().filter(f -> equations.driver[f] == equations.whole && susceptible.contains(equations.to[f]))
                .forEach(f -> births.addToEntry(
                        susceptible.indexOf(equations.to[f]), equations.rates[f] * start[equations.whole]));
        if (births.getL1Norm() > 0) {
            DecompositionSolver balance = new LUDecomposition(departures(susceptible), Double.MIN_NORMAL).getSolver();
            if (balance.isNonSingular()) {
                RealVector people = balance.solve(births);
                susceptible.forEach(i -> state[i] = people.getEntry(susceptible.indexOf(i)));
                return state;
            }
        }
        for (int i : susceptible) {
            IntPredicate inGroup = j -> equations
                    .compartments
                    .get(j)
                    .group()
                    .equals(equations.compartments.get(i).group());
            double all = IntStream.range(0, equations.onsets)
                    .filter(inGroup)
                    .mapToDouble(j -> start[j])
                    .sum();
            int[] open = susceptible.stream().mapToInt(j -> j).filter(inGroup).toArray();
            double atRisk = Equations.sum(start, open);
            state[i] = atRisk > 0 ? all * start[i] / atRisk : all / open.length;
        }
        return state;
    }

    /** V: the net rate at which flows other than infection take people out of each of some compartments. */
    private RealMatrix departures(List<Integer> among) {
        RealMatrix matrix = new Array2DRowRealMatrix(among.size(), among.size());
        others().filter(f -> among.contains(equations.driver[f])).forEach(f -> {
            int column = among.indexOf(equations.driver[f]);
            if (among.contains(equations.from[f])) {
                matrix.addToEntry(among.indexOf(equations.from[f]), column, equations.rates[f]);
            }
            if (among.contains(equations.to[f])) {
                matrix.addToEntry(among.indexOf(equations.to[f]), column, -equations.rates[f]);
            }
        });
        return matrix;
    }

    private Set<Integer> spread(IntStream seeds, int[] tail, int[] head) {
        Set<Integer> found = seeds.boxed().collect(Collectors.toCollection(TreeSet::new));
        for (int round = 0; round < equations.onsets; round++) {
            others().filter(f ->
                            found.contains(tail[f]) && head[f] < equations.onsets && !susceptible.contains(head[f]))
                    .forEach(f -> found.add(head[f]));
        }
        return found;
    }

    private IntStream infections() {
        return IntStream.range(0, equations.rates.length).filter(f -> equations.infection[f]);
    }

    private IntStream others() {
        return IntStream.range(0, equations.rates.length).filter(f -> !equations.infection[f]);
    }
}
