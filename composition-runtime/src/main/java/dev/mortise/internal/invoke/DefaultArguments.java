package dev.mortise.internal.invoke;

import dev.mortise.internal.model.Member;
import dev.mortise.internal.model.TypeRef;
import java.lang.annotation.Annotation;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Calls a constructor or function of Kotlin's without some of its arguments. The compiler makes a
 * twin for that, which also takes a bit for each parameter that is left out, and a marker.
 */
final class DefaultArguments {
  private DefaultArguments() {}

  static @Nullable Object invoke(
      Member member, @Nullable Object target, @Nullable Object[] arguments, List<Integer> leftOut)
      throws Throwable {
    List<TypeRef> types = new ArrayList<>(member.parameters());
    List<@Nullable Object> values = new ArrayList<>(Arrays.asList(arguments));
    int[] masks = new int[(arguments.length + Integer.SIZE - 1) / Integer.SIZE];
    for (int index : leftOut) {
      masks[index / Integer.SIZE] |= 1 << index % Integer.SIZE;
      values.set(index, Array.get(Array.newInstance(types.get(index).load(), 1), 0));
    }
    for (int mask : masks) {
      types.add(TypeRef.of(int.class));
      values.add(mask);
    }
    boolean constructs = member.kind() == Member.Kind.CONSTRUCTOR;
    types.add(constructs ? markerOf(member) : TypeRef.OBJECT);
    values.add(null);
    if (!constructs && !member.isStatic()) {
      types.add(0, member.owner());
      values.add(0, target);
    }
    String name = constructs ? member.name() : member.name() + "$default";
    return new LinkedMember(
            new Member(member.kind(), member.owner(), name, member.type(), types, !constructs),
            false)
        .invoke(null, values.toArray());
  }

  /** The marker lies beside the class's {@code kotlin.Metadata}, wherever shading has put that. */
  private static TypeRef markerOf(Member constructor) {
    Class<?> owner = constructor.owner().load();
    String kotlin = "kotlin";
    for (Annotation annotation : owner.getDeclaredAnnotations()) {
      if (annotation.annotationType().getName().endsWith("kotlin.Metadata")) {
        kotlin = annotation.annotationType().getPackageName();
      }
    }
    return TypeRef.named(kotlin + ".jvm.internal.DefaultConstructorMarker", owner.getClassLoader());
  }
}
