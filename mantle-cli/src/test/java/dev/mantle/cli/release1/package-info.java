/**
 * An application that embeds Mantle through release 1's public API alone. {@code .ci/record-release-1} compiles it
 * against that release and runs it there, and {@code Release1Test} runs it on the present code. If a change to Mantle
 * needs a change here, it breaks users' programs too.
 */
package dev.mantle.cli.release1;
