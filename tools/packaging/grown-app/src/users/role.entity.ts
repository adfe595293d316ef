import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('role')
export class RoleEntity {
  @PrimaryColumn('varchar')
  id!: string;

  @Column('varchar')
  name!: string;
}
