package dev.mortise.internal.recomposition;

import dev.mortise.CompositionException;
import dev.mortise.internal.activation.Activation;
import dev.mortise.internal.activation.Delivery;
import dev.mortise.internal.binding.Binding;
import dev.mortise.internal.binding.Rebinding;
import dev.mortise.internal.change.Proposal;
import dev.mortise.internal.concurrent.Task;
import dev.mortise.internal.concurrent.Worker;
import dev.mortise.internal.invoke.Failure;
import dev.mortise.internal.lifetime.ManagedPart;
import dev.mortise.internal.model.Part;
import dev.mortise.report.Problem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Starts the parts that nobody has to ask for. */
final class EagerParts {
  private EagerParts() {}

  /**
   * Starts those of a container that begins its work. One that fails is reported.
   *
   * @throws CompositionException if one fails and the container is strict
   */
  static void startAll(ComposedContainer container, List<Binding> bindings) {
    for (Binding binding : bindings) {
      ManagedPart part = ManagedPart.of(binding);
      // An update that came with the start has tried it already.
      Problem earlier = part.failure;
      Limited task = new Limited(part, binding.part.isFromPlugin());
      task.begin();
      try {
        if (earlier == null) {
          Activation.obtain(binding, false, container, null);
        }
      } catch (Failure failure) {
        if (container.isStrict() && !failure.isFromRace()) {
          throw failure.toException();
        }
        report(part, failure, earlier);
      } finally {
        task.finish();
      }
    }
  }

  /**
   * Starts those that a change brings, or makes available.
   *
   * @throws Failure if one fails that was running, is new in an update or as an embedded container,
   *     or is a strict container's
   */
  static void startFor(Plan.Step step, Proposal proposal, ChangeView view) {
    for (Rebinding.Step each :
        step.startsEagerParts ? step.rebinding.steps : List.<Rebinding.Step>of()) {
      Binding binding = each.after();
      if (binding == null || !binding.part.eager || binding.isRejected()) {
        continue;
      }
      ManagedPart part = ManagedPart.of(binding);
      Problem earlier = part.failure;
      try {
        Activation.obtain(binding, false, step.container, null);
      } catch (Failure failure) {
        if (step.container.isStrict()
            || view.isOver()
            || (each.before() == null
                && (binding.part.kind == Part.Kind.EMBEDDED || isUpdate(binding, step)))) {
          throw failure;
        }
        proposal.failedToStart(binding.part);
        report(part, failure, earlier);
      }
    }
  }

  /** An update is no worse than before if the part's predecessor has failed too. */
  private static boolean isUpdate(Binding added, Plan.Step step) {
    boolean update = false;
    for (Rebinding.Step each : step.rebinding.steps) {
      Binding old = each.before();
      if (old != null && each.after() == null && Successors.isSamePlugin(old.part, added.part)) {
        if (old.part.name.equals(added.part.name) && old.part.eager) {
          return old.isRejected() || ManagedPart.of(old).failure == null;
        }
        update |= added.part.isFromPlugin();
      }
    }
    return update;
  }

  static void report(ManagedPart part, Failure failure, @Nullable Problem earlier) {
    if (!failure.isFromRace()) {
      Delivery.report(part, failure, earlier);
    }
  }

  /** The host is waiting to start, so a plug-in's constructor is interrupted at the start limit. */
  private static final class Limited extends Task {
    private final long limit;
    private final Thread thread = Thread.currentThread();
    private boolean running = true;
    private boolean interrupted;

    Limited(ManagedPart part, boolean ofPlugin) {
      super(Worker.current(), part, "Starting it");
      limit = ofPlugin ? part.container.settings.startLimit() : Long.MAX_VALUE;
    }

    @Override
    protected synchronized void check(@Nullable Task slowest) {
      if (running && !interrupted && slowest != null && slowest.nanos() >= limit) {
        interrupted = true;
        thread.interrupt();
      }
    }

    synchronized void finish() {
      end();
      running = false;
      if (interrupted) {
        Thread.interrupted();
      }
    }
  }
}
