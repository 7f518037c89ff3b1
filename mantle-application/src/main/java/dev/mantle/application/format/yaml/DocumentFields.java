package dev.mantle.application.format.yaml;

import java.util.List;
import java.util.Map;

/** A map whose keys have been checked against those that it may have. */
public record DocumentFields(DocumentField owner, Map<String, DocumentField> written) {
    /** The field under this key, which is empty if the key is not written. */
    public DocumentField get(String key) {
        DocumentField field = written.get(key);
        return field == null ? owner.missing(key) : field;
    }

    public boolean has(String key) {
        return get(key).isPresent();
    }

    /** Reports each of these keys that has a value, with the key followed by the reason. */
    public void refuse(List<String> keys, String reason) {
        keys.stream().filter(this::has).forEach(key -> get(key).error(key + " " + reason));
    }
}
