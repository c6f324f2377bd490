package dev.mortise.internal.binding;

import dev.mortise.internal.concurrent.Subject;

/**
 * A part at run time. The bindings of a part share one for as long as it is not restarted. Once the
 * part is closed, this refers to nothing of its plug-in.
 */
public interface PartRuntime extends Subject {}
