package dev.mantle.application.cluster;

/** What a node is for. It decides what a node without workers does with a cancel when no worker is alive. */
public enum NodeRole {
    /** A command, or an application without the HTTP server. It runs the cancel's hooks itself. */
    CALLER,

    /** It serves other people's requests, and may lack the workers' secrets on purpose. The hooks wait for a worker. */
    SERVER
}
