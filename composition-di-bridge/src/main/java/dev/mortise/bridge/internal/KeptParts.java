package dev.mortise.bridge.internal;

import dev.mortise.definition.PartHolder;
import dev.mortise.report.Problem;
import dev.mortise.report.ProblemCode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Looks through beans for the objects of parts that are to leave. They would go on calling those.
 */
public final class KeptParts {
  /** The containers know of every part, and keep none for a bean. */
  private static final Pattern CONTAINERS =
      Pattern.compile(
          "(dev\\.mortise\\.(internal|container|catalog|plugin|config)|com\\.google\\.inject|org\\.springframework\\.(beans\\.factory|context\\.support))\\..*");

  private final PartHolder.Departure departure;
  private final List<Object> lent = new ArrayList<>();
  private final IdentityHashMap<Object, String> holders = new IdentityHashMap<>();
  private final Map<String, Problem> objections = new LinkedHashMap<>();

  public KeptParts(PartHolder.Departure departure) {
    this.departure = departure;
  }

  /** Adds a bean, under the words that name it. */
  public void lookIn(String holder, @Nullable Object bean) {
    if (bean != null) {
      holders.putIfAbsent(bean, holder);
    }
  }

  /**
   * Leaves out a bean that parts use. A part that has put itself in there takes itself out again.
   */
  public void passOver(@Nullable Object bean) {
    if (bean != null) {
      lent.add(bean);
    }
  }

  private static ObjectWalk newWalk() {
    return new ObjectWalk(type -> !CONTAINERS.matcher(type.getName()).matches());
  }

  private Set<Object> reachedFromLent() {
    Set<Object> reached = Collections.newSetFromMap(new IdentityHashMap<>());
    ObjectWalk walk = newWalk();
    lent.forEach(bean -> walk.addRoot("", bean));
    walk.run(
        (object, root, field) ->
            (field == null || !holders.containsKey(object))
                && departure.partOf(object).isEmpty()
                && isOrdinary(object)
                && reached.add(object));
    return reached;
  }

  private static boolean isOrdinary(Object object) {
    return !(object instanceof ClassLoader || object instanceof Thread);
  }

  /** Adds an object that a holder is known to have, wherever it has put that. */
  public void know(String holder, Object object) {
    departure
        .partOf(object)
        .ifPresent(
            part ->
                object(
                    holder,
                    "It was built with "
                        + part
                        + ". Restart the application to replace or remove that."));
  }

  private void object(String holder, String message) {
    objections.putIfAbsent(
        holder, Problem.builder(ProblemCode.PINNED_IMPORT, holder, message).build());
  }

  public List<Problem> objections() {
    Set<Object> passedOver = holders.isEmpty() ? Set.of() : reachedFromLent();
    ObjectWalk walk = newWalk();
    holders.entrySet().stream()
        .sorted(Map.Entry.comparingByValue())
        .forEach(each -> walk.addRoot(each.getValue(), each.getKey()));
    walk.run(
        (object, holder, field) -> {
          Optional<String> part = departure.partOf(object);
          if (part.isPresent() && field != null) {
            object(
                holder,
                "It keeps "
                    + part.get()
                    + " itself, in "
                    + field.getDeclaringClass().getName()
                    + "."
                    + field.getName()
                    + ". To follow changes, inject an interface, a collection or Live<T>, and keep that rather than what is in it.");
          } else if (part.isPresent()) {
            object(
                holder,
                "It is "
                    + part.get()
                    + " itself, or a collection of it. Inject the part where it is needed.");
          }
          return part.isEmpty() && isOrdinary(object) && !passedOver.contains(object);
        });
    return List.copyOf(objections.values());
  }
}
