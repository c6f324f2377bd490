package com.acme.chaos;

import dev.mortise.Invocation;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Goes along with one call, and is stamped by each guard that sees it. */
public final class Ticket {
  public final Set<Role> stamps = ConcurrentHashMap.newKeySet();

  /** The version of the part that the call has reached. */
  public volatile int servedBy;

  public static Object stampAndProceed(Role guard, Invocation call) throws Throwable {
    ((Ticket) call.arguments()[0]).stamps.add(guard);
    return call.proceed();
  }
}
