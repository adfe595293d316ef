import { hash } from 'bcryptjs';
import { Exclude } from 'class-transformer';
import {
  AfterLoad,
  BeforeInsert,
  BeforeUpdate,
  Column,
  CreateDateColumn,
  DeleteDateColumn,
  Entity,
  JoinColumn,
  ManyToOne,
  PrimaryGeneratedColumn,
  Unique,
  UpdateDateColumn,
} from 'typeorm';
import { RoleEntity } from './role.entity.js';

@Entity('user')
@Unique('user_email', ['email'])
export class UserEntity {
  @PrimaryGeneratedColumn()
  id!: number;

  @Column('varchar')
  email!: string;

  @Column('varchar')
  @Exclude({ toPlainOnly: true })
  password!: string;

  @Column('varchar', { nullable: true })
  firstName!: string | null;

  @ManyToOne(() => RoleEntity, { eager: true, nullable: false })
  @JoinColumn({ foreignKeyConstraintName: 'user_role' })
  role!: RoleEntity;

  @CreateDateColumn()
  createdAt!: Date;

  @UpdateDateColumn()
  updatedAt!: Date;

  @DeleteDateColumn()
  deletedAt!: Date | null;

  @Exclude()
  private storedPassword?: string;

  @AfterLoad()
  rememberPassword(): void {
    this.storedPassword = this.password;
  }

  @BeforeInsert()
  @BeforeUpdate()
  async hashPassword(): Promise<void> {
    if (this.password !== this.storedPassword) this.password = await hash(this.password, 4);
  }
}
