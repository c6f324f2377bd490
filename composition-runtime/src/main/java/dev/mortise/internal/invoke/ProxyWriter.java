package dev.mortise.internal.invoke;

import dev.mortise.internal.invoke.ClassBytes.Row;
import dev.mortise.internal.model.Primitives;
import java.io.IOException;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes a subclass of {@link GeneratedProxy} that implements a contract. */
final class ProxyWriter {
  static final String METHODS = "$methods";

  private static final int ACONST_NULL = 0x01;
  private static final int SIPUSH = 0x11;
  private static final int ILOAD = 0x15;
  private static final int ALOAD = 0x19;
  private static final int AALOAD = 0x32;
  private static final int ASTORE = 0x3a;
  private static final int AASTORE = 0x53;
  private static final int DUP = 0x59;
  private static final int IRETURN = 0xac;
  private static final int RETURN = 0xb1;
  private static final int GETSTATIC = 0xb2;
  private static final int GETFIELD = 0xb4;
  private static final int INVOKEVIRTUAL = 0xb6;
  private static final int INVOKESPECIAL = 0xb7;
  private static final int INVOKESTATIC = 0xb8;
  private static final int INVOKEINTERFACE = 0xb9;
  private static final int ANEWARRAY = 0xbd;
  private static final int ATHROW = 0xbf;
  private static final int CHECKCAST = 0xc0;
  private static final int WIDE = 0xc4;

  private final ClassBytes file = new ClassBytes();
  private final String name;
  private Row code = new Row();

  private ProxyWriter(String name) {
    this.name = name;
  }

  /** Returns the class, whose field {@link #METHODS} must be given the same methods. */
  static byte[] write(String name, Class<?> contract, List<Method> methods, Forwarder.Style style)
      throws IOException {
    ProxyWriter writer = new ProxyWriter(name);
    writer.file.addStaticField(METHODS, Method[].class);
    writer.addConstructor();
    for (int i = 0; i < methods.size(); i++) {
      writer.code = new Row();
      if (style == Forwarder.Style.DIRECT
          && !(methods.get(i).getReturnType() == Object.class
              && Resumption.isSuspending(methods.get(i)))) {
        writer.addDirect(contract, methods.get(i));
      } else {
        writer.addReflective(methods.get(i), i);
      }
    }
    return writer.file.toBytes(name, GeneratedProxy.class, contract);
  }

  private void addConstructor() throws IOException {
    local(ALOAD, 0)
        .local(ALOAD, 1)
        .call(INVOKESPECIAL, GeneratedProxy.class, "<init>", void.class, Forwarder.class);
    file.addMethod(
        "<init>",
        ClassBytes.descriptor(void.class, Forwarder.class),
        new Class<?>[0],
        2,
        code.one(RETURN),
        null);
  }

  /** Writes {@code return (R) forwarder.invoke(this, METHODS[index], new Object[] {...})}. */
  private void addReflective(Method method, int index) throws IOException {
    Class<?>[] parameters = method.getParameterTypes();
    loadForwarder().local(ALOAD, 0);
    code.one(GETSTATIC)
        .two(file.field(name, METHODS, Method[].class))
        .one(SIPUSH)
        .two(index)
        .one(AALOAD);
    code.one(SIPUSH).two(parameters.length).one(ANEWARRAY).two(file.type(Object.class.getName()));
    int slot = 1;
    for (int i = 0; i < parameters.length; i++) {
      code.one(DUP).one(SIPUSH).two(i);
      slot = loadParameter(parameters[i], slot);
      if (parameters[i].isPrimitive()) {
        Class<?> box = Primitives.box(parameters[i]);
        call(INVOKESTATIC, box, "valueOf", box, parameters[i]);
      }
      code.one(AASTORE);
    }
    call(
        INVOKEVIRTUAL,
        Forwarder.class,
        "invoke",
        Object.class,
        Object.class,
        Method.class,
        Object[].class);
    Class<?> result = method.getReturnType();
    if (result != void.class) {
      Class<?> box = Primitives.box(result);
      code.one(CHECKCAST).two(file.type(box.getName()));
      if (result.isPrimitive()) {
        call(INVOKEVIRTUAL, box, result.getName() + "Value", result);
      }
    }
    returns(result).add(method, slot, null);
  }

  /** Writes the steps that {@link Destination} describes. */
  private void addDirect(Class<?> contract, Method method) throws IOException {
    Class<?>[] parameters = method.getParameterTypes();
    Class<?> result = method.getReturnType();
    int before = 1;
    for (Class<?> parameter : parameters) {
      before += slotsOf(parameter);
    }
    int destination = before + 1;
    call(INVOKESTATIC, Thread.class, "currentThread", Thread.class);
    call(INVOKEVIRTUAL, Thread.class, "getContextClassLoader", ClassLoader.class)
        .local(ASTORE, before);
    loadForwarder()
        .call(INVOKEVIRTUAL, Forwarder.class, "hold", Destination.class)
        .local(ASTORE, destination);
    int from = code.size();
    local(ALOAD, destination).call(INVOKEVIRTUAL, Destination.class, "begin", Object.class);
    code.one(CHECKCAST).two(file.type(contract.getName()));
    int slot = 1;
    for (Class<?> parameter : parameters) {
      slot = loadParameter(parameter, slot);
    }
    call(INVOKEINTERFACE, contract, method.getName(), result, parameters);
    code.one(slot).one(0);
    int to = code.size();
    code.one(result.isPrimitive() ? ACONST_NULL : DUP);
    local(ALOAD, before).local(ALOAD, destination);
    call(
            INVOKESTATIC,
            Destination.class,
            "returned",
            void.class,
            Object.class,
            ClassLoader.class,
            Destination.class)
        .returns(result);
    int handler = code.size();
    local(ALOAD, before).local(ALOAD, destination);
    call(
        INVOKESTATIC,
        Destination.class,
        "threw",
        Throwable.class,
        Throwable.class,
        ClassLoader.class,
        Destination.class);
    code.one(ATHROW);
    add(
        method,
        destination + 1,
        new ClassBytes.Handler(from, to, handler, List.of(ClassLoader.class, Destination.class)));
  }

  private void add(Method method, int locals, ClassBytes.@Nullable Handler handler)
      throws IOException {
    file.addMethod(
        method.getName(),
        ClassBytes.descriptor(method.getReturnType(), method.getParameterTypes()),
        method.getExceptionTypes(),
        locals,
        code,
        handler);
  }

  private ProxyWriter loadForwarder() throws IOException {
    local(ALOAD, 0);
    code.one(GETFIELD).two(file.field(name, "forwarder", Forwarder.class));
    return this;
  }

  /** Returns the slot of the next. */
  private int loadParameter(Class<?> type, int slot) {
    local(ILOAD + kindOf(type), slot);
    return slot + slotsOf(type);
  }

  private ProxyWriter local(int instruction, int slot) {
    code.one(WIDE).one(instruction).two(slot);
    return this;
  }

  private ProxyWriter call(
      int instruction, Class<?> owner, String method, Class<?> result, Class<?>... parameters)
      throws IOException {
    code.one(instruction).two(file.method(owner, method, result, parameters));
    return this;
  }

  private ProxyWriter returns(Class<?> type) {
    code.one(type == void.class ? RETURN : IRETURN + kindOf(type));
    return this;
  }

  private static int slotsOf(Class<?> type) {
    return type == long.class || type == double.class ? 2 : 1;
  }

  /** The instructions for int, long, float, double and references follow each other. */
  private static int kindOf(Class<?> type) {
    return type.isPrimitive()
        ? List.of(long.class, float.class, double.class).indexOf(type) + 1
        : 4;
  }
}
