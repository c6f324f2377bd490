package dev.mortise.internal.lifetime;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A node in the tree of ownership (rule 15): a container, a scope, a handle or an instance.
 *
 * <p>An owner is linked to its parent only while it has something to close. That is why instances,
 * handles and scopes with nothing to close are never retained. Locks are taken from child to
 * parent.
 */
public class Owner {
  public final @Nullable Owner parent;

  private volatile boolean closed;
  private volatile boolean withdrawn;

  /** What is closing this, until all that it owns is closed too. Set under the lock. */
  @Nullable Closing closing;

  // Guarded by this.
  private @Nullable Owner youngest;
  private boolean linked;

  // Guarded by the parent.
  private @Nullable Owner older;
  private @Nullable Owner younger;
  private boolean listed;

  /**
   * When a scope or a handle was linked. A clock orders those of different threads without a shared
   * counter.
   */
  long linkedAt;

  public Owner(@Nullable Owner parent) {
    this.parent = parent;
  }

  /** Returns whether this must stay linked even with no children. */
  protected boolean mustBeKept() {
    return false;
  }

  /** Returns whether this may be linked yet. */
  boolean isComplete() {
    return true;
  }

  /** Returns whether this is closed before its parent's own object, rather than after. */
  protected boolean closesFirst() {
    return false;
  }

  /** Returns whether this keeps what it receives, with no way to hand it a wrapper later. */
  public boolean isFixedImporter() {
    return false;
  }

  void onLinked() {}

  void onUnlinked() {}

  /** Returns the part whose code {@link #closeItself} runs, if any. */
  @Nullable ManagedPart codeToClose() {
    return null;
  }

  protected void closeItself() {}

  /** Is called when this and all that it owns are closed. */
  protected void onClosed() {}

  /** Marks this as about to be closed, so that from now on it keeps no change from being made. */
  public void withdraw() {
    withdrawn = true;
  }

  public final boolean isWithdrawn() {
    return withdrawn;
  }

  /** Returns the part on whose behalf this imports; null for a caller outside the container. */
  public final @Nullable ManagedPart importer() {
    for (Owner each = this; each != null; each = each.parent) {
      if (each instanceof Instance instance) {
        return instance.part;
      }
    }
    return null;
  }

  public final boolean isClosed() {
    for (Owner each = this; each != null; each = each.parent) {
      if (each.closed) {
        return true;
      }
    }
    return false;
  }

  /** Takes no lock, so a child that another thread is just adding may be missed. */
  public final boolean hasChildren() {
    return youngest != null;
  }

  /** Links this to its parent if it has something to close; false if that is too late. */
  public final synchronized boolean link() {
    if (closed) {
      return false;
    }
    if (!linked && parent != null && isComplete() && (youngest != null || mustBeKept())) {
      if (!parent.adopt(this)) {
        return false;
      }
      linked = true;
      onLinked();
    }
    return true;
  }

  private synchronized boolean adopt(Owner child) {
    if (closed) {
      return false;
    }
    child.listed = true;
    child.linkedAt = child instanceof Instance ? 0 : System.nanoTime();
    child.older = youngest;
    if (youngest != null) {
      youngest.younger = child;
    }
    youngest = child;
    return linked || link();
  }

  private synchronized void disown(Owner child) {
    if (!child.listed || closed) {
      return;
    }
    if (child.older != null) {
      child.older.younger = child.younger;
    }
    if (child.younger != null) {
      child.younger.older = child.older;
    } else {
      youngest = child.older;
    }
    child.listed = false;
    child.older = null;
    child.younger = null;
    if (youngest == null && linked && parent != null && !mustBeKept()) {
      linked = false;
      parent.disown(this);
      onUnlinked();
    }
  }

  /** Returns the children, the youngest first. */
  final synchronized List<Owner> children() {
    if (youngest == null) {
      return List.of();
    }
    List<Owner> children = new ArrayList<>(4);
    for (Owner child = youngest; child != null; child = child.older) {
      children.add(child);
    }
    return children;
  }

  /** Closes the youngest new instance that was handed out as an object; false if none is kept. */
  public final boolean release(Object object) {
    for (Owner child : children()) {
      if (child instanceof Instance built && built.isNew() && built.wasHandedOutAs(object)) {
        built.close();
        return true;
      }
    }
    return false;
  }

  /** Closes this and all that it owns, once, on the calling thread. */
  public final void close() {
    Closing.onThisThread(this);
  }

  /** Refuses new children, and returns those that there are; null if this is closed already. */
  final synchronized @Nullable List<Owner> shut(Closing by) {
    if (closed) {
      return null;
    }
    closing = by;
    closed = true;
    List<Owner> children = youngest == null ? List.of() : children();
    youngest = null;
    return children;
  }

  /** It stays linked until now, so that whoever closes its parent finds it, and can wait. */
  final void endClosing() {
    onClosed();
    closing = null;
    if (parent != null && !parent.closed) {
      parent.disown(this);
    }
  }
}
