import { type GraphQLInterfaceType, type GraphQLObjectType, isInterfaceType, isObjectType } from "graphql";

export type TypeWithFields = GraphQLObjectType | GraphQLInterfaceType;

export const hasFields = (type: unknown): type is TypeWithFields => isObjectType(type) || isInterfaceType(type);
