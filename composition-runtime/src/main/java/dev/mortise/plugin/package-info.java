/** A folder of plug-ins as a catalog: watching, versions, dependencies, trust and unloading. */
@NullMarked
package dev.mortise.plugin;

import org.jspecify.annotations.NullMarked;
