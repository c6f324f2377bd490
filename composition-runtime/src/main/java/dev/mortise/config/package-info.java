/** Wiring from an XML file, which can be edited while the host runs. */
@NullMarked
package dev.mortise.config;

import org.jspecify.annotations.NullMarked;
