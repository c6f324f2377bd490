package dev.mortise.tests.declarations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.mortise.Contract;
import dev.mortise.catalog.Registration;
import dev.mortise.tests.fixtures.ContainerTest;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import junit.framework.TestCase;
import junit.framework.TestSuite;
import org.atinject.tck.Tck;
import org.atinject.tck.auto.Car;
import org.atinject.tck.auto.Convertible;
import org.atinject.tck.auto.Drivers;
import org.atinject.tck.auto.DriversSeat;
import org.atinject.tck.auto.Engine;
import org.atinject.tck.auto.FuelTank;
import org.atinject.tck.auto.Seat;
import org.atinject.tck.auto.Tire;
import org.atinject.tck.auto.V8Engine;
import org.atinject.tck.auto.accessories.Cupholder;
import org.atinject.tck.auto.accessories.SpareTire;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** The official compatibility kit, with private injection and without static injection. */
class JakartaInjectTckTest extends ContainerTest {
  @TestFactory
  Stream<DynamicTest> theKitPasses() {
    var container =
        container(
            registered(
                Registration.of(Car.class).to(Convertible.class).nonShared(),
                Registration.of(Contract.of(Seat.class).qualifiedBy(Drivers.class))
                    .to(DriversSeat.class)
                    .nonShared(),
                Registration.of(Engine.class).to(V8Engine.class).nonShared(),
                Registration.of(Tire.class).named("spare").to(SpareTire.class).nonShared(),
                Registration.of(Tire.class).nonShared(),
                Registration.of(SpareTire.class).nonShared(),
                Registration.of(FuelTank.class).nonShared(),
                Registration.of(Seat.class),
                Registration.of(Cupholder.class)));
    List<TestCase> cases = casesOf(Tck.testsFor(container.get(Car.class), false, true)).toList();
    assertThat(cases).hasSize(50);
    return cases.stream().map(each -> DynamicTest.dynamicTest(each.getName(), each::runBare));
  }

  private static Stream<TestCase> casesOf(junit.framework.Test test) {
    return test instanceof TestSuite suite
        ? Collections.list(suite.tests()).stream().flatMap(JakartaInjectTckTest::casesOf)
        : Stream.of((TestCase) test);
  }
}
