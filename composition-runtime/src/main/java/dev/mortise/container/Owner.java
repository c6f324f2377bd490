package dev.mortise.container;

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
class Owner {
  final @Nullable Owner parent;

  private volatile boolean closed;

  // Guarded by this.
  private @Nullable Owner youngest;
  private boolean linked;

  // Guarded by the parent.
  private @Nullable Owner older;
  private @Nullable Owner younger;
  private boolean listed;

  Owner(@Nullable Owner parent) {
    this.parent = parent;
  }

  /** Returns whether this must stay linked even with no children. */
  boolean mustBeKept() {
    return false;
  }

  /** Returns whether this may be linked yet. */
  boolean isComplete() {
    return true;
  }

  /** Returns whether this is closed before its parent's own object, rather than after. */
  boolean closesFirst() {
    return false;
  }

  /** Returns whether this keeps what it receives, with no way to hand it a wrapper later. */
  boolean isFixedImporter() {
    return false;
  }

  void onLinked() {}

  void onUnlinked() {}

  void closeItself() {}

  final boolean isClosed() {
    for (Owner each = this; each != null; each = each.parent) {
      if (each.closed) {
        return true;
      }
    }
    return false;
  }

  /** Takes no lock, so a child that another thread is just adding may be missed. */
  final boolean hasChildren() {
    return youngest != null;
  }

  /** Links this to its parent if it has something to close; false if that is too late. */
  final synchronized boolean link() {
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
    child.older = youngest;
    if (youngest != null) {
      youngest.younger = child;
    }
    youngest = child;
    return link();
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
  final boolean release(Object object) {
    for (Owner child : children()) {
      if (child instanceof Instance built && built.isNew() && built.wasHandedOutAs(object)) {
        built.close();
        return true;
      }
    }
    return false;
  }

  /** Closes this and all that it owns, once. */
  final void close() {
    // A chain of new instances can be a thousand deep, so the tree is walked without recursion.
    List<Owner> open = null;
    for (Owner next = this;
        next != null;
        next = open == null || open.isEmpty() ? null : open.remove(open.size() - 1)) {
      List<Owner> children = next.closeAlone();
      if (!children.isEmpty()) {
        open = open == null ? new ArrayList<>(children.size()) : open;
        for (int i = children.size() - 1; i >= 0; i--) {
          open.add(children.get(i));
        }
      }
    }
  }

  /** Closes this, and returns its children in the order in which they are to be closed. */
  private List<Owner> closeAlone() {
    List<Owner> children;
    synchronized (this) {
      if (closed) {
        return List.of();
      }
      closed = true;
      children = youngest == null ? List.of() : children();
      youngest = null;
    }
    for (int i = 0; i < children.size(); i++) {
      if (children.get(i).closesFirst()) {
        children.get(i).close();
      }
    }
    closeItself();
    if (parent != null && !parent.closed) {
      parent.disown(this);
    }
    return children.size() < 2 ? children : CloseOrder.of(children, false);
  }
}
