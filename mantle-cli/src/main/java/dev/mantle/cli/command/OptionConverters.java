package dev.mantle.cli.command;

import dev.mantle.cli.config.SettingParsers;
import dev.mantle.domain.InvalidInputException;
import java.util.function.Function;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the values of options. A value that is refused is wrong usage. */
public final class OptionConverters {
    private OptionConverters() {}

    public static <T> ITypeConverter<T> of(Function<String, T> parser) {
        return text -> convert(parser, text);
    }

    private static <T> T convert(Function<String, T> parser, String text) {
        try {
            return parser.apply(text);
        } catch (InvalidInputException e) {
            throw new TypeConversionException(e.getMessage());
        }
    }

    /** A whole number above zero. */
    public static final class Count implements ITypeConverter<Integer> {
        @Override
        public Integer convert(String text) {
            return OptionConverters.convert(SettingParsers::count, text);
        }
    }

    /** Where a server listens. */
    public static final class Address implements ITypeConverter<String> {
        @Override
        public String convert(String text) {
            return OptionConverters.convert(SettingParsers::address, text);
        }
    }
}
