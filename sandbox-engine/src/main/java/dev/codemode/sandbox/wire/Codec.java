package dev.codemode.sandbox.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A binary form derived from a type: records, sealed interfaces, enums, lists and scalars. Both ends run the same jar,
 * so it needs no names or versions. A string is copied as it is, which spares a large result a second round of
 * escaping.
 */
record Codec(Writer writer, Reader reader) {
    interface Writer {
        void write(DataOutputStream out, Object value) throws IOException, ReflectiveOperationException;
    }

    interface Reader {
        Object read(DataInputStream in) throws IOException, ReflectiveOperationException;
    }

    static Codec of(Type type) {
        if (type instanceof ParameterizedType list) {
            return ofList(of(list.getActualTypeArguments()[0]));
        }
        Class<?> raw = (Class<?>) type;
        if (raw == String.class) {
            return new Codec(Codec::writeString, Codec::readString);
        }
        if (raw == int.class || raw == Integer.class) {
            return new Codec((out, value) -> out.writeInt((Integer) value), in -> in.readInt());
        }
        if (raw == long.class) {
            return new Codec((out, value) -> out.writeLong((Long) value), in -> in.readLong());
        }
        if (raw == boolean.class) {
            return new Codec((out, value) -> out.writeBoolean((Boolean) value), in -> in.readBoolean());
        }
        if (raw.isEnum()) {
            List<Object> constants = List.<Object>of(raw.getEnumConstants());
            return new Codec((out, value) -> out.write(constants.indexOf(value)), in -> constants.get(in.readByte()));
        }
        return raw.isRecord() ? ofRecord(raw) : ofSealed(List.of(raw.getPermittedSubclasses()));
    }

    private static Codec ofSealed(List<Class<?>> cases) {
        List<Codec> codecs = cases.stream().map(Codec::of).toList();
        return new Codec(
                (out, value) -> {
                    int tag = cases.indexOf(value.getClass());
                    out.write(tag);
                    codecs.get(tag).writer.write(out, value);
                },
                in -> codecs.get(in.readByte()).reader.read(in));
    }

    private static Codec ofRecord(Class<?> type) {
        RecordComponent[] components = type.getRecordComponents();
        List<Codec> codecs = Arrays.stream(components)
                .map(component -> of(component.getGenericType()))
                .toList();
        Constructor<?> constructor = canonicalConstructor(type, components);
        // This only spares each use a check of its caller.
        constructor.setAccessible(true);
        Arrays.stream(components).forEach(component -> component.getAccessor().setAccessible(true));
        return new Codec(
                (out, value) -> {
                    for (int i = 0; i < components.length; i++) {
                        codecs.get(i)
                                .writer
                                .write(out, components[i].getAccessor().invoke(value));
                    }
                },
                in -> {
                    Object[] values = new Object[components.length];
                    for (int i = 0; i < values.length; i++) {
                        values[i] = codecs.get(i).reader.read(in);
                    }
                    return constructor.newInstance(values);
                });
    }

    private static Constructor<?> canonicalConstructor(Class<?> type, RecordComponent[] components) {
        try {
            return type.getConstructor(
                    Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
        } catch (NoSuchMethodException e) {
            throw new IllegalArgumentException("a record on the wire must be public: " + type, e);
        }
    }

    private static Codec ofList(Codec element) {
        return new Codec(
                (out, value) -> {
                    List<?> list = (List<?>) value;
                    out.writeInt(list.size());
                    for (Object item : list) {
                        element.writer.write(out, item);
                    }
                },
                in -> {
                    List<Object> list = new ArrayList<>();
                    for (int remaining = in.readInt(); remaining > 0; remaining--) {
                        list.add(element.reader.read(in));
                    }
                    return list;
                });
    }

    private static void writeString(DataOutputStream out, Object value) throws IOException {
        byte[] bytes = ((String) value).getBytes(UTF_8);
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static String readString(DataInputStream in) throws IOException {
        byte[] bytes = new byte[in.readInt()];
        in.readFully(bytes);
        return new String(bytes, UTF_8);
    }
}
