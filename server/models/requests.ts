// The calls that wait for a database or a server, and how each client asks for many things at once.

export type Operation = "read" | "insert" | "update" | "delete";

export interface Client {
  readonly name: string;
  readonly modules: RegExp;
  /** Its methods, where they are known to be its own. */
  readonly methods: Readonly<Partial<Record<Operation, RegExp>>>;
  /** The methods that no other client has, and the names that projects give its objects. */
  readonly hallmark?: { readonly methods?: RegExp; readonly receivers?: RegExp };
  /** The reads that it batches by itself when they are made side by side. */
  readonly coalesces?: RegExp;
  readonly batched: Readonly<Partial<Record<Operation, string>>>;
}

export const HTTP: Client = {
  name: "HTTP",
  modules: /^(node-fetch|cross-fetch|undici|axios|got|ky|ofetch|superagent)$/,
  methods: { read: /^(fetch|get|request|axios|got|ky|ofetch)$/ },
  batched: {},
};

/** A statement that is written out, or the `findOne` that nearly every mapper has. */
export const SQL: Client = {
  name: "SQL",
  modules: /$^/,
  methods: {},
  batched: {
    read: "WHERE … IN (…)",
    insert: "INSERT … VALUES (…), (…)",
    update: "UPDATE … WHERE … IN (…)",
    delete: "DELETE … WHERE … IN (…)",
  },
};

export const STATEMENTS: Readonly<Record<Operation, RegExp>> = {
  read: /^\s*SELECT\b[^]*\bFROM\b/i,
  insert: /^\s*INSERT\s+INTO\b/i,
  update: /^\s*UPDATE\s+\S+\s+SET\b/i,
  delete: /^\s*DELETE\s+FROM\b/i,
};

export const CLIENTS: readonly Client[] = [
  {
    name: "Prisma",
    modules: /^(@prisma\/client|\.prisma)(\/|$)/,
    methods: {
      read: /^(find(Unique|First)(OrThrow)?|findMany|count|aggregate)$/,
      insert: /^create$/,
      update: /^update$/,
      delete: /^delete(Many)?$/,
    },
    hallmark: { methods: /^find(Unique|First)(OrThrow)?$/, receivers: /\bprisma\w*\.\w+$/i },
    coalesces: /^findUnique/,
    batched: {
      read: "findMany({ where: { id: { in: ids } } })",
      insert: "createMany",
      update: "updateMany",
      delete: "deleteMany",
    },
  },
  {
    name: "Sequelize",
    modules: /^(sequelize|sequelize-typescript|@sequelize\/core)$/,
    methods: {
      read: /^(findByPk|findOne|findAll|findAndCountAll|count|sum)$/,
      insert: /^create$/,
      update: /^update$/,
      delete: /^destroy$/,
    },
    hallmark: { methods: /^findByPk$/ },
    batched: {
      read: "findAll({ where: { id: ids } })",
      insert: "bulkCreate",
      update: "update(values, { where: { id: ids } })",
      delete: "destroy({ where: { id: ids } })",
    },
  },
  {
    name: "Mongoose",
    modules: /^(mongoose|mongodb|@typegoose\/typegoose)$/,
    methods: {
      read: /^(find|findById|findOne|exists|countDocuments|distinct|aggregate)$/,
      insert: /^(create|insertOne)$/,
      update: /^(updateOne|findByIdAndUpdate)$/,
      delete: /^(deleteOne|deleteMany|findByIdAndDelete)$/,
    },
    hallmark: { methods: /^(countDocuments|findByIdAnd\w+|(insert|update|delete)One)$/ },
    batched: {
      read: "find({ _id: { $in: ids } })",
      insert: "insertMany",
      update: "updateMany",
      delete: "deleteMany({ _id: { $in: ids } })",
    },
  },
  {
    name: "TypeORM",
    modules: /^typeorm$/,
    methods: {
      read: /^(find(One)?(By)?(OrFail)?|count(By)?|exists?(By)?|getOne|getMany)$/,
      insert: /^(insert|save)$/,
      update: /^update$/,
      delete: /^(delete|softDelete|remove)$/,
    },
    hallmark: { methods: /^findOneBy(OrFail)?$/ },
    batched: {
      read: "findBy({ id: In(ids) })",
      insert: "save(entities)",
      update: "update({ id: In(ids) }, values)",
      delete: "delete(ids)",
    },
  },
  {
    name: "Knex",
    modules: /^(knex|objection)$/,
    methods: { read: /^(where|findById)$/, insert: /^insert$/, update: /^update$/, delete: /^(del|delete)$/ },
    hallmark: { receivers: /^(this\.)?(knex|trx)\b/ },
    batched: {
      read: "whereIn(column, ids)",
      insert: "insert(rows)",
      update: "whereIn(column, ids).update(values)",
      delete: "whereIn(column, ids).del()",
    },
  },
  HTTP,
];
