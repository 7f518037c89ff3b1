package dev.mantle.cli.config;

public enum OutputFormat {
    TEXT,
    JSON
}
