package dev.mantle.connectors.email.smtp;

import static java.util.Objects.requireNonNullElse;

import dev.mantle.domain.action.ActionException;
import dev.mantle.domain.value.Text;
import jakarta.mail.internet.AddressException;
import jakarta.mail.internet.InternetAddress;
import java.io.UnsupportedEncodingException;
import java.net.IDN;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the addresses in a param: a list, or text with commas. */
final class AddressParser {
    /** Keeps the library from decoding a name that looks like an encoded word. */
    private static final String HIDDEN_START = "=\uFFFF?";

    private AddressParser() {}

    static List<InternetAddress> parse(String param, @Nullable Object value) {
        if (value instanceof List<?> list) {
            return list.stream()
                    .flatMap(item -> atMostOne(param, item).stream())
                    .toList();
        }
        String written = OutgoingMail.oneLine(param, value);
        try {
            List<InternetAddress> addresses = new ArrayList<>();
            for (InternetAddress address :
                    InternetAddress.parse(written.replace(EncodedWords.START, HIDDEN_START), false)) {
                addresses.add(sendable(address));
            }
            return addresses;
        } catch (AddressException | UnsupportedEncodingException | IllegalArgumentException e) {
            throw ActionException.permanent(param + " is \"" + Text.abridge(written, 100)
                    + "\", but must hold addresses such as ann@example.com or Ann <ann@example.com>");
        }
    }

    private static List<InternetAddress> atMostOne(String param, @Nullable Object item) {
        List<InternetAddress> addresses = parse(param, item);
        if (item instanceof String && addresses.size() > 1) {
            throw ActionException.permanent("an item of the list in " + param + " holds more than one address");
        }
        return addresses;
    }

    private static InternetAddress sendable(InternetAddress written)
            throws AddressException, UnsupportedEncodingException {
        String address = written.getAddress().replace(HIDDEN_START, EncodedWords.START);
        int domain = address.lastIndexOf('@') + 1;
        if (written.isGroup() || !address.substring(0, domain).chars().allMatch(c -> c < 128)) {
            throw new AddressException();
        }
        InternetAddress encoded = new InternetAddress(
                address.substring(0, domain) + IDN.toASCII(address.substring(domain)), written.getPersonal(), "UTF-8");
        encoded.validate();
        String name = requireNonNullElse(written.getPersonal(), "");
        return name.contains(HIDDEN_START)
                ? new InternetAddress(EncodedWords.encode(name.replace(HIDDEN_START, EncodedWords.START)) + " <"
                        + encoded.getAddress() + ">")
                : encoded;
    }
}
